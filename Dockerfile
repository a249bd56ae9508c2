FROM python:3.13-slim AS build
WORKDIR /source
COPY . .
# The build fetches Node.js from PyPI for the browser libraries; it stays in this stage.
RUN pip wheel --no-cache-dir --no-deps --wheel-dir /wheels . \
    && python -m venv /opt/fourfold \
    && /opt/fourfold/bin/pip install --no-cache-dir --constraint constraints.txt /wheels/*.whl

FROM python:3.13-slim
# For Chinese, Japanese and Korean names in PNG, PDF and Word.
RUN apt-get update -qq \
    && apt-get install -y -qq --no-install-recommends fonts-wqy-microhei \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/fourfold /opt/fourfold
ENV PATH=/opt/fourfold/bin:$PATH \
    FOURFOLD_HOST=0.0.0.0 \
    FOURFOLD_PORT=8000 \
    MPLCONFIGDIR=/tmp/matplotlib
RUN useradd --uid 10001 --no-create-home --shell /usr/sbin/nologin fourfold
# A number, so that an orchestrator can tell that it is not root.
USER 10001
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=15s \
    CMD ["python", "-c", "import http.client, sys; from fourfold.web.settings import Settings; c = http.client.HTTPConnection('127.0.0.1', Settings.from_environment().port); c.request('GET', '/healthz'); sys.exit(c.getresponse().status != 200)"]
ENTRYPOINT ["fourfold"]
CMD ["serve"]
