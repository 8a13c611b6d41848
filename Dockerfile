FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build

FROM node:22-slim AS dependencies
WORKDIR /app
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --omit=dev

FROM node:22-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 DATA_DIR=/data
WORKDIR /app
# Used only without DATABASE_URL. The code stays root's, so the gateway cannot change it.
RUN install -d -o node -g node -m 700 /data
COPY package.json ./
COPY --from=dependencies /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY apps/sandbox/catalog.yaml apps/sandbox/
# So that `docker compose run gateway order-gateway check` works.
RUN chmod +x dist/apps/gateway/src/main.js && ln -s /app/dist/apps/gateway/src/main.js /usr/local/bin/order-gateway
# The image's "node" user, by number so that Kubernetes can verify runAsNonRoot.
USER 1000:1000
EXPOSE 3000
CMD ["node", "dist/apps/gateway/src/main.js", "serve"]
