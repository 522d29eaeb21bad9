# The same for every R app: what differs arrives as data files beside this one.
ARG BASE_IMAGE
FROM ${BASE_IMAGE}
USER root

COPY install-system-packages.sh system-packages.txt /opt/shinydesk/build/
RUN sh /opt/shinydesk/build/install-system-packages.sh /opt/shinydesk/build/system-packages.txt

COPY . /opt/shinydesk/build/
# A project's .Rprofile must not switch to renv's library, which is not in the image.
ENV R_LIBS=/opt/shinydesk/library:/opt/shinydesk/build/launch/r/carried${R_LIBS:+:$R_LIBS} \
  LANG=${LANG:-C.UTF-8} RENV_CONFIG_AUTOLOADER_ENABLED=FALSE
RUN mkdir -p /opt/shinydesk/library && cd /opt/shinydesk/build && Rscript install-packages.R \
  && chmod -R a+rX /opt/shinydesk

# It runs the app's .Rprofile, without the lines that would stop R here.
ENV R_PROFILE_USER=${R_PROFILE_USER:-/opt/shinydesk/build/launch/r/Rprofile}

# The shell runs it as the person who opened the app. Without the shell, it is still not root.
USER 65534:65534
ENTRYPOINT ["Rscript", "/opt/shinydesk/build/launch.R"]
