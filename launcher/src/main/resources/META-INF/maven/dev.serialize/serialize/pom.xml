<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.serialize</groupId>
  <artifactId>serialize</artifactId>
  <version>${project.version}</version>
  <packaging>jar</packaging>
  <name>Serialize</name>
  <description>${project.parent.description}</description>
  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>
  <dependencies/>
</project>
