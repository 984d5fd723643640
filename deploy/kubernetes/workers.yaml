# With no count of completions, the Job ends once a worker exits 0, which it does
# only when the search or the campaign is complete.
apiVersion: batch/v1
kind: Job
metadata:
  name: eden-workers
spec:
  parallelism: 8
  backoffLimit: 100
  podFailurePolicy:
    rules:
      # Eviction and pre-emption do not count against the limit.
      - action: Ignore
        onPodConditions:
          - type: DisruptionTarget
            status: "True"
      - action: Ignore
        onExitCodes:
          operator: In
          values: [130]
      # A bad flag or join line will be as bad next time.
      - action: FailJob
        onExitCodes:
          operator: In
          values: [2]
  template:
    metadata:
      labels:
        app: eden-worker
    spec:
      restartPolicy: Never
      # Process 1 cannot die of its own SIGABRT, so a crash there would exit 2.
      shareProcessNamespace: true
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      containers:
        - name: eden
          image: eden
          imagePullPolicy: IfNotPresent
          args: [worker, --patience=24h, --keep-priority, --log-format=json]
          env:
            # If one worker is caught, the others on its node are distrusted too.
            - name: EDEN_MACHINE
              valueFrom:
                fieldRef:
                  fieldPath: spec.nodeName
            - name: EDEN_JOIN
              valueFrom:
                secretKeyRef:
                  name: eden
                  key: join
          resources:
            requests:
              cpu: "4"
              memory: 2Gi
            # A worker starts a thread for each processor, as far as they fit in the memory.
            limits:
              cpu: "4"
              memory: 8Gi
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
