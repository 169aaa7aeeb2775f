# Generated from infra/helm/weibel by `npm run manifests`.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
resources:
  - resting.yaml
  - scaled-objects.yaml
vars:
  - name: WEIBEL_KEDA_NAMESPACE
    objref:
      apiVersion: v1
      kind: Service
      name: weibel-api
    fieldref:
      fieldPath: metadata.namespace
configurations:
  - variables.yaml
