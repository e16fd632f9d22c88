{{- if .Values.recorder.enabled }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: headway-recordings
  labels: {{- include "headway.labels" "recorder" | nindent 4 }}
  annotations: {helm.sh/resource-policy: keep}
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.recorder.storageClass }}
  storageClassName: {{ . | quote }}
  {{- end }}
  resources: {requests: {storage: {{ .Values.recorder.storage }}}}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: headway-recorder
  labels: {{- include "headway.labels" "recorder" | nindent 4 }}
spec:
  # A folder takes one recorder at a time.
  replicas: 1
  strategy: {type: Recreate}
  selector:
    matchLabels: {{- include "headway.labels" "recorder" | nindent 6 }}
  template:
    metadata:
      labels: {{- include "headway.labels" "recorder" | nindent 8 }}
      annotations: {{- include "headway.podAnnotations" . | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      {{- include "headway.pod" (dict "root" . "user" "recorder") | nindent 6 }}
        - name: recordings
          persistentVolumeClaim: {claimName: headway-recordings}
      containers:
        - name: recorder
          args:
            - record
            - --out=/data/recordings
            {{- include "headway.kafkaArgs" . | nindent 12 }}
          # It touches its state every 2 s while Kafka and the disk work.
          readinessProbe:
            exec:
              command: [sh, -c, "find /data/recordings/.recorder/state -mmin -1 | grep -q ."]
            timeoutSeconds: 5
          {{- include "headway.container" (dict "root" . "size" .Values.recorder) | nindent 10 }}
            - {name: recordings, mountPath: /data}
{{- end }}
