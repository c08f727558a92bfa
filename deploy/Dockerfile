# From the repository's root: docker build -f deploy/Dockerfile -t chaosopt .
FROM --platform=$BUILDPLATFORM node:22-bookworm-slim AS node

FROM --platform=$BUILDPLATFORM mcr.microsoft.com/dotnet/sdk:10.0 AS build
ARG TARGETARCH

# The build takes Chart.js from npm. With CI set it fails rather than make an image without charts.
COPY --from=node /usr/local /opt/node
ENV PATH="/opt/node/bin:$PATH" CI=true
WORKDIR /source
COPY . .
RUN dotnet publish src/Cli -c Release -a "$TARGETARCH" --no-self-contained -o /app

FROM mcr.microsoft.com/dotnet/aspnet:10.0
COPY --from=build /app /app
ENV PATH="/app:$PATH"

# A lone silo and `run` keep their studies under the working folder.
RUN install -d -o "$APP_UID" /data
VOLUME /data
WORKDIR /data
USER $APP_UID

# A silo listens on loopback until it is given --listen, with mutual TLS or --insecure, or --http-listen.
# Either needs a token in CHAOSOPT_HTTP_TOKEN.
EXPOSE 11111 30000 8080

# The image has no curl.
HEALTHCHECK --interval=5s --timeout=5s --start-period=90s CMD ["bash", "-c", "\
  exec 3<>/dev/tcp/127.0.0.1/${CHAOSOPT_HTTP_PORT:-8080} \
  && printf 'GET /health/ready HTTP/1.0\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]

ENTRYPOINT ["chaosopt"]
CMD ["silo"]
