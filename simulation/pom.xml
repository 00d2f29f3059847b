<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.serialize</groupId>
    <artifactId>serialize-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>serialize-simulation</artifactId>
  <name>Serialize Simulation</name>
  <description>The API for simulated environments, invariants and probes.</description>

  <dependencies>
    <dependency>
      <groupId>dev.serialize</groupId>
      <artifactId>serialize-testkit</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
