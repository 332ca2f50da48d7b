"""Samples over MQTT: the message, its topics, and both ends of the link. See docs/mqtt.md."""
