FROM node:22-bookworm-slim AS build
WORKDIR /source
COPY . .
# On this Node nothing that the server needs has to be compiled.
RUN npm ci --ignore-scripts && npm run build && npm prune --omit=dev --ignore-scripts

FROM node:22-bookworm-slim
WORKDIR /opt/foyer
COPY --from=build /source/package.json /source/LICENSE ./
COPY --from=build /source/node_modules node_modules
COPY --from=build /source/dist/lib dist/lib
COPY --from=build /source/dist/assets dist/assets
RUN ln -s /opt/foyer/dist/lib/cli.js /usr/local/bin/foyer && install -d -o node -g node -m 700 /data

USER node
ENV FOYER_HOST=0.0.0.0 FOYER_DATA=/data
VOLUME /data
EXPOSE 4000
# Where Foyer serves TLS itself, replace this check or turn it off.
HEALTHCHECK CMD node -e "fetch('http://127.0.0.1:${FOYER_PORT:-4000}/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"
ENTRYPOINT ["foyer"]
CMD ["serve"]
