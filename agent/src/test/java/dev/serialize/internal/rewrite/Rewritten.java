package dev.serialize.internal.rewrite;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.bridge.Gate;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * A sample class after one pass. Making it has the JVM verify its frames, and checks its monitors.
 */
final class Rewritten {
  final ClassNode node = new ClassNode();
  final Class<?> type;

  private Rewritten(byte[] classFile) {
    new ClassReader(classFile).accept(node, 0);
    node.methods.forEach(MonitorBalance::check);
    type = new Loader().define(classFile);
    // Asking is what makes the JVM verify the class.
    assertTrue(type.getDeclaredMethods().length > 0);
  }

  private static final class Loader extends ClassLoader {
    Loader() {
      super(Rewritten.class.getClassLoader());
    }

    Class<?> define(byte[] classFile) {
      return defineClass(null, classFile, 0, classFile.length);
    }
  }

  static byte[] classFile(Class<?> type) {
    try (InputStream in = type.getResourceAsStream("/" + Type.getInternalName(type) + ".class")) {
      return in.readAllBytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Shapes shapes() {
    return Shapes.of(Rewritten.class.getClassLoader(), Scope.DEFAULT);
  }

  static Rewritten of(byte[] classFile) {
    return new Rewritten(classFile);
  }

  static Rewritten whole(Class<?> sample, Consumer<ClassNode> pass) {
    ClassNode node = new ClassNode();
    new ClassReader(classFile(sample)).accept(node, 0);
    pass.accept(node);
    ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    node.accept(writer);
    return of(writer.toByteArray());
  }

  static Rewritten by(Class<?> sample, Consumer<Body> pass) {
    return whole(
        sample,
        node -> {
          // Sites are remembered by class file, and each pass numbers other ones.
          Sites sites = new Sites(node.name + pass, classFile(sample));
          for (MethodNode method : node.methods) {
            pass.accept(new Body(node, method, shapes(), Scope.DEFAULT, sites, true));
          }
        });
  }

  MethodNode method(String name) {
    return node.methods.stream()
        .filter(method -> method.name.equals(name))
        .findFirst()
        .orElseThrow();
  }

  /** The names of the hooks that a method calls, in the order of its code. */
  String hooks(String method) {
    return hooks(method(method));
  }

  static String hooks(MethodNode method) {
    StringJoiner names = new StringJoiner(" ");
    for (AbstractInsnNode insn : method.instructions) {
      if (insn instanceof MethodInsnNode call && isHook(call)) {
        names.add(call.name);
      }
    }
    return names.toString();
  }

  static boolean isHook(MethodInsnNode call) {
    return call.owner.startsWith(Gate.class.getPackageName().replace('.', '/'));
  }

  /**
   * Calls a method on a new instance, outside any run, where a hook must do what the original did.
   */
  Object call(String name, Object... arguments) throws ReflectiveOperationException {
    Method method =
        Arrays.stream(type.getMethods())
            .filter(candidate -> candidate.getName().equals(name))
            .findFirst()
            .orElseThrow();
    return method.invoke(
        Modifier.isStatic(method.getModifiers()) ? null : type.getConstructor().newInstance(),
        arguments);
  }
}
