package dev.serialize.internal.jdk;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.serialize.internal.model.Effect;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReader;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** Walks every public class of {@code java.base}: none may be taken as harmless by omission. */
class EveryJdkClassTest {
  /**
   * The values whose fields do change. No caller can tell, or only the thread that changes them.
   */
  private static final Set<String> CACHING =
      Set.of(
          "java/lang/Class",
          "java/lang/StackTraceElement",
          "java/lang/String",
          "java/lang/invoke/MethodHandle",
          "java/lang/invoke/MethodType",
          "java/lang/reflect/AccessibleObject",
          "java/lang/reflect/Field",
          "java/lang/reflect/Method",
          "java/lang/reflect/Parameter",
          "java/lang/reflect/Proxy",
          "java/math/BigInteger",
          "java/net/URI",
          "java/time/chrono/HijrahChronology",
          "java/util/concurrent/ThreadLocalRandom",
          "java/util/regex/Pattern");

  private static final List<Class<?>> CLASSES = publicClasses();

  private static List<Class<?>> publicClasses() {
    Module base = Object.class.getModule();
    try (ModuleReader reader = ModuleFinder.ofSystem().find(base.getName()).orElseThrow().open()) {
      return reader
          .list()
          .filter(file -> file.endsWith(".class") && file.contains("/"))
          .map(file -> file.substring(0, file.length() - ".class".length()).replace('/', '.'))
          .filter(name -> base.isExported(name.substring(0, name.lastIndexOf('.'))))
          .<Class<?>>map(name -> Class.forName(base, name))
          .filter(type -> Modifier.isPublic(type.getModifiers()))
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Stream<Method> methods(Class<?> type) {
    return Arrays.stream(type.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()));
  }

  private static JdkCall call(Method method) {
    return JdkCall.of(
        Type.getInternalName(method.getDeclaringClass()),
        method.getName(),
        Type.getMethodDescriptor(method));
  }

  @Test
  void aTypeWithNoRowConflictsWithAllOthers() {
    List<Class<?>> unlisted =
        CLASSES.stream()
            .filter(
                type ->
                    JdkTypes.rowOf(Type.getInternalName(type)).isEmpty()
                        && !Throwable.class.isAssignableFrom(type))
            .toList();

    assertTrue(unlisted.size() > 100, () -> unlisted.size() + " of " + CLASSES.size());
    assertEquals(
        List.of(),
        unlisted.stream()
            .flatMap(EveryJdkClassTest::methods)
            .filter(
                method ->
                    !MethodNames.describes(method.getName())
                        && !call(method).effect.equals(JdkCall.UNKNOWN))
            .toList());
  }

  @Test
  void aCallHasNoEffectOnlyIfARowSaysSo() {
    assertEquals(
        List.of(),
        CLASSES.stream()
            .flatMap(EveryJdkClassTest::methods)
            .filter(method -> call(method).effect.equals(Effect.NONE))
            .filter(
                method ->
                    JdkTypes.rowOf(call(method).type + '#' + method.getName()).isEmpty()
                        || call(method).nature != Nature.VALUE)
            .toList());
  }

  @Test
  void aReceiverIsLeftAloneOnlyIfItCannotChangeOrItsMethodUsesNoState() {
    List<Method> silent = new ArrayList<>();
    for (Class<?> type : CLASSES) {
      if (!Modifier.isAbstract(type.getModifiers()) && !JdkTypes.isImmutable(type)) {
        methods(type)
            .filter(method -> !Modifier.isStatic(method.getModifiers()))
            .filter(method -> call(method).on(type).equals(Effect.NONE))
            .filter(
                method -> !call(method).nature.isPure() && call(method).nature != Nature.RUNS_TASKS)
            .filter(EveryJdkClassTest::usesState)
            .forEach(silent::add);
      }
    }
    assertEquals(List.of(), silent);
  }

  @Test
  void noValueHasStateThatACallerCouldSeeChange() {
    assertEquals(
        List.of(),
        CLASSES.stream()
            .map(Type::getInternalName)
            .filter(name -> JdkTypes.of(name) == Nature.VALUE && !CACHING.contains(name))
            .filter(name -> JdkFields.of(name).uses.containsValue(JdkFields.Use.STATE))
            .toList());
  }

  @Test
  void noMethodWritesStaticStateUnlessItReachesTheJvm() {
    assertEquals(
        List.of(),
        CLASSES.stream()
            .flatMap(EveryJdkClassTest::methods)
            .filter(
                method ->
                    !call(method).effect.reachesBeyondOperands()
                        && call(method).nature != Nature.RUNS_TASKS)
            .filter(EveryJdkClassTest::writesStatic)
            .toList());
  }

  private static boolean usesState(Method method) {
    Class<?> owner = method.getDeclaringClass();
    for (AbstractInsnNode insn : code(method).instructions) {
      if (insn instanceof MethodInsnNode
          || insn instanceof FieldInsnNode field && !isFinal(owner, field.name)) {
        return true;
      }
    }
    return Modifier.isNative(method.getModifiers());
  }

  private static boolean isFinal(Class<?> owner, String name) {
    return node(owner).fields.stream()
        .anyMatch(field -> field.name.equals(name) && Modifier.isFinal(field.access));
  }

  /** What is set once, when it is found to be null, is a cache. */
  private static boolean writesStatic(Method method) {
    MethodNode code = code(method);
    for (AbstractInsnNode insn : code.instructions) {
      if (insn.getOpcode() == Opcodes.PUTSTATIC
          && !LazyFields.isGuarded(code, (FieldInsnNode) insn)) {
        return true;
      }
    }
    return false;
  }

  private static MethodNode code(Method method) {
    return node(method.getDeclaringClass()).methods.stream()
        .filter(
            code ->
                code.name.equals(method.getName())
                    && code.desc.equals(Type.getMethodDescriptor(method)))
        .findFirst()
        .orElseThrow();
  }

  private static final Map<Class<?>, ClassNode> NODES = new HashMap<>();

  private static ClassNode node(Class<?> type) {
    return NODES.computeIfAbsent(
        type,
        unused -> {
          try (InputStream in =
              type.getModule().getResourceAsStream(Type.getInternalName(type) + ".class")) {
            ClassNode node = new ClassNode();
            new ClassReader(in).accept(node, ClassReader.SKIP_DEBUG);
            return node;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }
}
