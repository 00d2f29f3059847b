package dev.serialize.internal.rewrite;

import dev.serialize.internal.agent.Attachment;
import java.net.URI;
import java.nio.file.*;
import java.util.*;
import java.util.stream.Stream;

/** Rewrites every class of java.base between two marks, for a JVM that logs what it loads. */
public class RewriteTheJdk {
  public static void main(String[] args) throws Exception {
    Map<String, byte[]> classes = new TreeMap<>();
    Path base = FileSystems.getFileSystem(URI.create("jrt:/")).getPath("/modules/java.base");
    try (Stream<Path> files = Files.walk(base)) {
      for (Path file : files.filter(each -> each.toString().endsWith(".class")).toList()) {
        classes.put(base.relativize(file).toString().replace(".class", ""), Files.readAllBytes(file));
      }
    }
    List<String> names = new ArrayList<>(classes.keySet());
    Attachment.ensure();
    System.out.println("begin");
    for (String name : names) {
      if (JdkRewriter.isCandidate(name)) JdkRewriter.rewrite(name, classes.get(name), Scope.DEFAULT);
      else ClassHashPass.rewrite(classes.get(name));
    }
    System.out.println("end");
    for (String name : names) {
      if (JdkRewriter.isCandidate(name) && JdkRewriter.mayNeedRewriting(name, classes.get(name))) System.out.println("rewritten " + name.replace('/', '.'));
    }
  }
}
