-- For psql 15 or later, as the superuser, with the password in JACKETWATCH_PASSWORD.
\getenv password JACKETWATCH_PASSWORD
CREATE ROLE jacketwatch LOGIN PASSWORD :'password';
CREATE DATABASE jacketwatch OWNER jacketwatch ENCODING 'UTF8' TEMPLATE template0;
