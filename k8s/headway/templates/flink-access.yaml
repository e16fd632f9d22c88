apiVersion: v1
kind: ServiceAccount
metadata:
  name: headway-flink
  labels: {{- include "headway.labels" "flink" | nindent 4 }}
  annotations: {{ toJson .Values.flink.serviceAccountAnnotations }}
---
# A job manager starts its task managers, and keeps its leadership in ConfigMaps.
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: headway-flink
  labels: {{- include "headway.labels" "flink" | nindent 4 }}
rules:
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
  - apiGroups: [apps]
    resources: [deployments, deployments/finalizers]
    verbs: [get, list, watch, create, update, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: headway-flink
  labels: {{- include "headway.labels" "flink" | nindent 4 }}
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: headway-flink}
subjects:
  - {kind: ServiceAccount, name: headway-flink, namespace: {{ .Release.Namespace | quote }}}
{{- with .Values.flink.storage.volumeSize }}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: headway-flink
  labels: {{- include "headway.labels" "flink" | nindent 4 }}
spec:
  accessModes: [ReadWriteOnce]
  resources: {requests: {storage: {{ . }}}}
{{- end }}
