FROM python:3.12-slim AS build
WORKDIR /source
COPY . .
# Building the wheel also bundles the page, with a Node that comes from PyPI.
RUN python -m venv /opt/nozzle \
    && /opt/nozzle/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.12-slim
RUN useradd --uid 10001 --create-home nozzle \
    && install --directory --owner nozzle /var/lib/nozzle /var/cache/nozzle
COPY --from=build /opt/nozzle /opt/nozzle
ENV PATH=/opt/nozzle/bin:$PATH \
    NOZZLE_HOME=/var/lib/nozzle \
    NUMBA_CACHE_DIR=/var/cache/nozzle
USER 10001
WORKDIR /var/lib/nozzle
# A container on the same model of processor then starts without compiling. Mount nothing
# over the cache: a volume would keep an earlier image's code, and hide this one's.
RUN python -m app.jobs.precompile
EXPOSE 8000
CMD ["nozzle", "serve", "--host", "0.0.0.0"]
