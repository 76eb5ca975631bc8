FROM node:24-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
# npm ci runs this script, which builds nothing while there are no sources.
COPY scripts/bootstrap.js scripts/
RUN npm ci
COPY tsconfig.json ./
COPY src src
RUN npm run build && npm prune --omit=dev

FROM node:24-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=8080 DATA_DIR=/data
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
COPY migrations migrations
RUN chmod +x dist/cli/main.js && ln -s /app/dist/cli/main.js /usr/local/bin/muster && install -d -o node -g node /data
# The image's own user, by number so that Kubernetes can see that it is not root.
USER 1000:1000
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then((r) => process.exit(r.ok ? 0 : 1))"]
ENTRYPOINT ["muster"]
CMD ["serve"]
