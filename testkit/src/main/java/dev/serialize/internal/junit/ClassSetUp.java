package dev.serialize.internal.junit;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.embed.Copy;
import dev.serialize.internal.rewrite.Scope;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * What a test class's {@code @BeforeAll} methods mean for a run. JUnit has called them once, on its
 * own classes. If they touch none of the program's classes and leave only plain values in the test
 * class, that once is enough, and each run gets those values. Otherwise they build state that each
 * run must have afresh, so each run calls them again, and the {@code @AfterAll} methods too.
 */
final class ClassSetUp {
  /** The methods that each run calls; empty if once is enough. */
  final List<Method> before;

  final List<Method> after;

  /** The static fields whose values each run takes over. */
  final Set<Field> inherited = new LinkedHashSet<>();

  ClassSetUp(Class<?> type) {
    List<Method> methods =
        AnnotationSupport.findAnnotatedMethods(
            type, BeforeAll.class, HierarchyTraversalMode.TOP_DOWN);
    boolean once = methods.stream().allMatch(this::onlyPreparesOutside);
    before = once ? List.of() : methods;
    after =
        once
            ? List.of()
            : AnnotationSupport.findAnnotatedMethods(
                type, AfterAll.class, HierarchyTraversalMode.BOTTOM_UP);
    if (!once) {
      inherited.clear();
    }
    inherited.addAll(
        AnnotationSupport.findAnnotatedFields(
            type, TempDir.class, field -> Modifier.isStatic(field.getModifiers())));
  }

  private boolean onlyPreparesOutside(Method method) {
    Class<?> owner = method.getDeclaringClass();
    ClassNode node = new ClassNode();
    try (InputStream in =
        owner.getClassLoader().getResourceAsStream(Type.getInternalName(owner) + ".class")) {
      new ClassReader(requireNonNull(in)).accept(node, ClassReader.SKIP_DEBUG);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return Modifier.isStatic(method.getModifiers())
        && node.methods.stream()
            .filter(candidate -> candidate.name.equals(method.getName()))
            .flatMap(candidate -> Arrays.stream(candidate.instructions.toArray()))
            .allMatch(insn -> staysOutside(insn, owner));
  }

  private boolean staysOutside(AbstractInsnNode insn, Class<?> owner) {
    if (insn instanceof MethodInsnNode call) {
      return !Scope.DEFAULT.isProgram(call.owner);
    }
    if (insn instanceof InvokeDynamicInsnNode dynamic) {
      return dynamic.bsm.getOwner().endsWith("StringConcatFactory");
    }
    if (!(insn instanceof FieldInsnNode access) || !Scope.DEFAULT.isProgram(access.owner)) {
      return true;
    }
    for (Field field :
        access.owner.equals(Type.getInternalName(owner))
            ? owner.getDeclaredFields()
            : new Field[0]) {
      if (field.getName().equals(access.name) && Copy.isValue(field.getType())) {
        if (access.getOpcode() == Opcodes.PUTSTATIC) {
          inherited.add(field);
        }
        return true;
      }
    }
    return false;
  }
}
