# The same for every Python app: what differs arrives as data files beside this one.
ARG BASE_IMAGE
FROM ${BASE_IMAGE}
USER root

COPY install-system-packages.sh system-packages.txt /opt/shinydesk/build/
RUN sh /opt/shinydesk/build/install-system-packages.sh /opt/shinydesk/build/system-packages.txt

COPY . /opt/shinydesk/build/
ARG PIP_INDEX_URL
RUN python3 -m venv --system-site-packages /opt/shinydesk/venv \
  && /opt/shinydesk/venv/bin/python -m pip install --no-cache-dir --disable-pip-version-check \
    --prefer-binary --requirement /opt/shinydesk/build/requirements.txt \
  && chmod -R a+rX /opt/shinydesk
ENV PATH=/opt/shinydesk/venv/bin:$PATH PYTHONUTF8=1 PYTHONDONTWRITEBYTECODE=1

# The shell runs it as the person who opened the app. Without the shell, it is still not root.
USER 65534:65534
ENTRYPOINT ["/opt/shinydesk/venv/bin/python", "/opt/shinydesk/build/launch.py"]
