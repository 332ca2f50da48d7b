"""Records, file readers, quality screening and the MQTT transport."""
