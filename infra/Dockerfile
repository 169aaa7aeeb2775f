# From the repository's root: docker build -f infra/Dockerfile -t weibel:VERSION .
ARG NODE_IMAGE=node:24-slim

FROM ${NODE_IMAGE} AS build
WORKDIR /src
COPY . .
RUN node scripts/build-image.js /opt/weibel

FROM ${NODE_IMAGE}
LABEL org.opencontainers.image.title="Weibel" \
      org.opencontainers.image.description="A gateway for Swiss social-insurance messages behind a sedex adapter" \
      org.opencontainers.image.licenses="MIT"
# A new Docker volume takes its owner from the folder that it covers. Any user in group 0 may write.
RUN install -d -o 1000 -g 0 -m 775 /data /sedex-interface /exchange
# Owned by root: Weibel writes only to its volumes.
COPY --from=build /opt/weibel /opt/weibel
ENV PATH=/opt/weibel/bin:$PATH \
    NODE_ENV=production \
    WEIBEL_CONFIG=/etc/weibel/weibel.yaml
# A number, so that Kubernetes can tell that it is not root.
USER 1000:1000
EXPOSE 8080
ENTRYPOINT ["weibel"]
CMD ["up"]
