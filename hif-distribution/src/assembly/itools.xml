<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
    <id>itools</id>
    <formats>
        <format>zip</format>
    </formats>

    <files>
        <file>
            <source>src/bin/itools</source>
            <outputDirectory>bin</outputDirectory>
            <lineEnding>unix</lineEnding>
            <fileMode>0755</fileMode>
        </file>
        <file>
            <source>src/itools</source>
            <outputDirectory>.</outputDirectory>
            <lineEnding>unix</lineEnding>
            <fileMode>0755</fileMode>
        </file>
        <file>
            <source>src/etc/config.yml</source>
            <outputDirectory>etc</outputDirectory>
        </file>
        <file>
            <source>src/bin/itools.bat</source>
            <outputDirectory>bin</outputDirectory>
            <lineEnding>windows</lineEnding>
        </file>
        <file>
            <source>../scripts/jdk.sh</source>
            <outputDirectory>share</outputDirectory>
            <lineEnding>unix</lineEnding>
        </file>
    </files>

    <fileSets>
        <fileSet>
            <directory>..</directory>
            <outputDirectory>.</outputDirectory>
            <includes>
                <include>LICENSE</include>
                <include>README.md</include>
                <include>CONTRIBUTING.md</include>
                <include>docs/**</include>
                <include>examples/**</include>
            </includes>
            <excludes>
                <exclude>**/target/**</exclude>
            </excludes>
        </fileSet>
    </fileSets>

    <dependencySets>
        <dependencySet>
            <outputDirectory>share/java</outputDirectory>
            <useProjectArtifact>false</useProjectArtifact>
        </dependencySet>
    </dependencySets>
</assembly>
