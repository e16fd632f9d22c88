apiVersion: v2
name: headway
description: Headway's Flink jobs, Kafka topics and users, dashboard and recorder. Install one release in a namespace.
type: application
version: 0.1.0
appVersion: 0.1.0
