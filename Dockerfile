FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
# Without --legacy-peer-deps, TypeScript would stay as an optional peer of graphile-worker's configuration reader.
RUN npm run prepare && npm prune --omit=dev --legacy-peer-deps --ignore-scripts

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json schema.graphql LICENSE ./
COPY prisma prisma
COPY examples examples
RUN install --directory --owner=node /data
ENV NODE_ENV=production HOST=0.0.0.0 PORT=4000 PIPEWRIGHT_WORKER_PORT=4000 PIPEWRIGHT_DATA_DIR=/data
USER node
EXPOSE 4000
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s \
  CMD ["node", "--eval", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then((answer) => process.exit(answer.ok ? 0 : 1))"]
ENTRYPOINT ["node", "dist/cli/main.js"]
CMD ["serve"]
