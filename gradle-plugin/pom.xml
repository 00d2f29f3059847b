<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.serialize</groupId>
    <artifactId>serialize-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>dev.serialize.gradle.plugin</artifactId>
  <packaging>pom</packaging>
  <name>Serialize Gradle Plugin</name>
  <description>Leads Gradle from the plugin's ID to the jar that has it.</description>

  <dependencies>
    <dependency>
      <groupId>dev.serialize</groupId>
      <artifactId>serialize</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
