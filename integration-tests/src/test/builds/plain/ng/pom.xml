<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent><groupId>example</groupId><artifactId>plain</artifactId><version>1</version></parent>
  <artifactId>ng</artifactId>
  <dependencies>
    <dependency><groupId>example</groupId><artifactId>core</artifactId><version>1</version></dependency>
    <dependency><groupId>org.testng</groupId><artifactId>testng</artifactId><version>7.11.0</version><scope>test</scope></dependency>
  </dependencies>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.2.5</version>
        <configuration><suiteXmlFiles><suiteXmlFile>suite.xml</suiteXmlFile></suiteXmlFiles></configuration>
      </plugin>
    </plugins>
  </build>
</project>
