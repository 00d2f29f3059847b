<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.serialize</groupId>
    <artifactId>serialize-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>serialize-report</artifactId>
  <name>Serialize Report</name>
  <description>What users read: reports, HTML pages, traces, summaries and the stepping console.</description>

  <dependencies>
    <dependency>
      <groupId>dev.serialize</groupId>
      <artifactId>serialize-scheduler</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.google.code.gson</groupId>
      <artifactId>gson</artifactId>
      <version>2.13.2</version>
    </dependency>
  </dependencies>
</project>
