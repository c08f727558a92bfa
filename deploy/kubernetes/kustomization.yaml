# Needs the secrets chaosopt-database, chaosopt-http and chaosopt-tls. See docs/cluster.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: chaosopt
resources:
  - silos.yaml
  - postgres.yaml
  - dashboard.yaml
images:
  - name: chaosopt
    newName: registry.example.com/chaosopt
    newTag: 0.1.0
