<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.serialize</groupId>
    <artifactId>serialize-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>serialize-testkit</artifactId>
  <name>Serialize Testkit</name>
  <description>Runs tests under many schedules: the test engine and the plain entry point.</description>

  <dependencies>
    <dependency>
      <groupId>dev.serialize</groupId>
      <artifactId>serialize-agent</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <version>${junit.version}</version>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-launcher</artifactId>
      <version>1.14.5</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
