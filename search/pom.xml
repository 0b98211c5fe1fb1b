<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.ximax</groupId>
    <artifactId>ximax</artifactId>
    <version>1.2.0</version>
  </parent>
  <artifactId>search</artifactId>
  <description>Optimizers, checkpoints, the LMI solver and the design problems.</description>

  <dependencies>
    <dependency>
      <groupId>io.ximax</groupId>
      <artifactId>model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.jenetics</groupId>
      <artifactId>jenetics</artifactId>
      <version>7.2.0</version>
    </dependency>
  </dependencies>
</project>
