package dev.serialize.internal.rewrite;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.objectweb.asm.ClassReader;

/** Finds the JDK's code that sleeps or waits, and gets no hooks for that. */
public final class RealWaits {
  private RealWaits() {}

  /** Looks at a class of the JDK, and at all that are nested in it. */
  public static boolean areIn(Class<?> host) {
    String name = host.getName().replace('.', '/');
    if (JdkRewriter.isCandidate(name)) {
      return false;
    }
    for (Class<?> member : host.getNestMembers()) {
      String file = member.getName().replace('.', '/') + ".class";
      try (InputStream in = member.getModule().getResourceAsStream(file)) {
        byte[] classFile = in == null ? null : in.readAllBytes();
        if (classFile != null && new JdkScan(classFile, new ClassReader(classFile)).blocks()) {
          return true;
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return false;
  }
}
