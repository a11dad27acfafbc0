# Foyer on a PostgreSQL server that you have. docs/operators/hosting/installing.md says how to run it.

apiVersion: apps/v1
kind: Deployment
metadata:
  name: foyer
spec:
  replicas: 2
  # A new release may migrate the database, so the old one's pods stop first.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app: foyer }
  template:
    metadata:
      labels: { app: foyer }
    spec:
      # Otherwise the Service below would set FOYER_PORT=tcp://… and more.
      enableServiceLinks: false
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: foyer
          image: registry.example.com/foyer:0.2.0
          env:
            - { name: FOYER_PUBLIC_URL, value: "https://login.example.com" }
            # The addresses that your ingress connects from.
            - { name: FOYER_TRUST_PROXY, value: 10.0.0.0/8 }
            - { name: FOYER_MASTER_KEY_FILE, value: /secrets/master-key }
            - { name: FOYER_DATABASE_URL_FILE, value: /secrets/database-url }
            - { name: FOYER_SMTP_URL_FILE, value: /secrets/smtp-url }
          ports:
            - { name: http, containerPort: 4000 }
          # A start may have to migrate the database.
          startupProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 2
            failureThreshold: 150
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 3
          # It does not ask the database, whose outage no restart would mend.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
          # The ingress goes on sending requests for a moment after a pod is told to stop.
          lifecycle:
            preStop:
              exec: { command: [sleep, "5"] }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: secrets, mountPath: /secrets, readOnly: true }
            # For the temporary files of `foyer users import`.
            - { name: temporary, mountPath: /tmp }
      volumes:
        - name: secrets
          # 288 is 0440.
          secret: { secretName: foyer, defaultMode: 288 }
        - name: temporary
          emptyDir: {}
---
apiVersion: v1
kind: Service
metadata:
  name: foyer
spec:
  selector: { app: foyer }
  ports:
    - { name: http, port: 80, targetPort: http }
