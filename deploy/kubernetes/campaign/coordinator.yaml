apiVersion: v1
kind: ConfigMap
metadata:
  name: eden-jobs
data:
  # Each line has the flags of one job. Those that are new are added when the pod starts.
  jobs.txt: |
    --size 12x7 --symmetry h
    --size 11x8 --symmetry h
---
apiVersion: v1
kind: Service
metadata:
  name: eden-campaign
spec:
  # For volunteers outside the cluster, make this LoadBalancer.
  type: ClusterIP
  selector:
    app: eden-campaign
  ports:
    - name: workers
      port: 7420
      targetPort: workers
    - name: page
      port: 443
      targetPort: page
---
# A StatefulSet never runs two coordinators at once, and its volume outlives it.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: eden-campaign
spec:
  serviceName: eden-campaign
  replicas: 1
  selector:
    matchLabels:
      app: eden-campaign
  template:
    metadata:
      labels:
        app: eden-campaign
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        fsGroup: 65532
        seccompProfile:
          type: RuntimeDefault
      initContainers:
        - name: add
          image: eden
          imagePullPolicy: IfNotPresent
          args: [campaign, add, /data/campaign, --list=/etc/eden/jobs.txt]
          securityContext: &confined
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts: &mounts
            - name: data
              mountPath: /data
            - name: jobs
              mountPath: /etc/eden
              readOnly: true
            - name: tmp
              mountPath: /tmp
      containers:
        - name: eden
          image: eden
          imagePullPolicy: IfNotPresent
          args:
            - campaign
            - serve
            - /data/campaign
            - --listen=:7420
            - --http=:8443
            - --log-format=json
            # Without this it would exit when all jobs are done, and be restarted for ever.
            - --stay
          ports:
            - name: workers
              containerPort: 7420
            - name: page
              containerPort: 8443
          # The page needs no secret, and the kubelet does not check its certificate.
          startupProbe:
            httpGet: &status
              scheme: HTTPS
              port: page
              path: /api/status
            periodSeconds: 5
            timeoutSeconds: 25
            failureThreshold: 120
          livenessProbe:
            httpGet: *status
            periodSeconds: 60
            timeoutSeconds: 25
            failureThreshold: 5
          resources:
            requests:
              cpu: 500m
              memory: 1Gi
          securityContext: *confined
          volumeMounts: *mounts
      volumes:
        - name: jobs
          configMap:
            name: eden-jobs
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests:
            storage: 20Gi
