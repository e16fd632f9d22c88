{{- if not .Values.kafka.existing.bootstrap }}
{{- $strimzi := .Values.kafka.strimzi }}
{{- $replicas := int .Values.kafka.replicas }}
{{- if gt $replicas (int $strimzi.brokers.count) }}
{{- fail "kafka.replicas is more than kafka.strimzi.brokers.count. Lower the one or raise the other." }}
{{- end }}
{{- $inSync := max 1 (sub $replicas 1) }}
{{- $config := dict "auto.create.topics.enable" false
      "default.replication.factor" $replicas "min.insync.replicas" $inSync
      "offsets.topic.replication.factor" $replicas
      "transaction.state.log.replication.factor" $replicas "transaction.state.log.min.isr" $inSync }}
apiVersion: kafka.strimzi.io/v1
kind: Kafka
metadata:
  name: headway
  labels: {{- include "headway.labels" "kafka" | nindent 4 }}
  annotations: {helm.sh/resource-policy: keep}
spec:
  kafka:
    {{- with $strimzi.version }}
    version: {{ . | quote }}
    {{- end }}
    listeners:
      - name: internal
        port: 9093
        type: internal
        tls: true
        authentication: {type: scram-sha-512}
        {{- if .Values.networkPolicy.enabled }}
        networkPolicyPeers:
          - podSelector: {matchLabels: {app.kubernetes.io/name: headway}}
          {{- range .Values.networkPolicy.kafkaClients }}
          - {{ toJson . }}
          {{- end }}
        {{- end }}
      {{- if $strimzi.external.type }}
      - name: rigs
        port: 9094
        type: {{ $strimzi.external.type }}
        tls: true
        authentication: {type: scram-sha-512}
        {{- with $strimzi.external.configuration }}
        configuration: {{ toJson . }}
        {{- end }}
      {{- end }}
    authorization: {type: simple}
    config: {{- mergeOverwrite $config $strimzi.config | toYaml | nindent 6 }}
  entityOperator:
    topicOperator: {{- include "headway.resources" (dict "cpu" "0.25" "memory" "512Mi") | nindent 6 }}
    userOperator: {{- include "headway.resources" (dict "cpu" "0.25" "memory" "512Mi") | nindent 6 }}
{{- range $name, $pool := dict "broker" $strimzi.brokers "controller" $strimzi.controllers }}
{{- if $pool.count }}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaNodePool
metadata:
  name: {{ $name }}
  labels:
    {{- include "headway.labels" "kafka" | nindent 4 }}
    strimzi.io/cluster: headway
  annotations: {helm.sh/resource-policy: keep}
spec:
  replicas: {{ $pool.count }}
  roles: [{{ $name }}{{ if not $strimzi.controllers.count }}, controller{{ end }}]
  {{- include "headway.resources" $pool | nindent 2 }}
  storage:
    type: jbod
    volumes:
      - id: 0
        type: persistent-claim
        size: {{ $pool.storage }}
        kraftMetadata: shared
        deleteClaim: false
        {{- with $strimzi.storageClass }}
        class: {{ . | quote }}
        {{- end }}
  template:
    pod:
      {{- include "headway.spread" (dict "strimzi.io/cluster" "headway" "strimzi.io/pool-name" $name) | nindent 6 }}
{{- end }}
{{- end }}
{{- end }}
