<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.serialize</groupId>
    <artifactId>serialize-parent</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>serialize-components</artifactId>
  <name>Serialize Components</name>
  <description>Tools that test one class: threadsafe, the monitor explorer, tick scripts and review.</description>

  <dependencies>
    <dependency>
      <groupId>dev.serialize</groupId>
      <artifactId>serialize-testkit</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.ow2.asm</groupId>
      <artifactId>asm-analysis</artifactId>
      <version>${asm.version}</version>
    </dependency>
  </dependencies>
</project>
