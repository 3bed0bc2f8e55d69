# PowSyBl's platform configuration. What ~/.itools/config.yml sets comes before this.

# itools security-analysis reads contingency lists in JSON or Groovy.
componentDefaultConfig:
  ContingenciesProviderFactory: org.openhif.tools.ContingencyListProviderFactory
