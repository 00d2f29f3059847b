package dev.serialize.internal.review;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.bytecode.ControlFlow;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/** The class under review with its superclasses, and what its constructors put in its fields. */
final class Component {
  private static final Pattern SETS_UP =
      Pattern.compile("set[A-Z].*|init|initialize|start|configure.*|validate.*");

  /** A method and the class that declares it. */
  record Member(ClassNode owner, MethodNode method) {
    boolean has(int flags) {
      return (method.access & flags) != 0;
    }

    boolean isInitializer() {
      return method.name.startsWith("<");
    }

    Remark.Spot spot(AbstractInsnNode instruction) {
      return new Remark.Spot(fileOf(owner), ControlFlow.line(instruction), method.name);
    }
  }

  final ClassFiles files;
  final ClassNode type;
  final List<ClassNode> classes;

  /** For a field, the symbol of what a constructor has put there. */
  final Map<String, String> initial = new HashMap<>();

  Component(ClassFiles files, ClassNode type) {
    this.files = files;
    this.type = type;
    classes =
        files.hierarchy(type.name).stream()
            .filter(node -> node == type || !isJdk(node.name))
            .toList();
  }

  static String fileOf(ClassNode node) {
    return node.sourceFile != null ? node.sourceFile : Symbol.simpleName(node.name) + ".class";
  }

  private static boolean isJdk(String name) {
    return name.startsWith("java/")
        || name.startsWith("javax/")
        || name.startsWith("jdk/")
        || name.startsWith("[");
  }

  boolean isOwn(Type other) {
    return other.getSort() == Type.OBJECT
        && classes.stream().anyMatch(node -> node.name.equals(other.getInternalName()));
  }

  /** Whether methods of this name prepare the object: only its user or another such calls them. */
  boolean setsUp(String method) {
    return method.startsWith("validate")
        || SETS_UP.matcher(method).matches()
            && members(classes).stream()
                .filter(
                    member ->
                        !member.isInitializer() && !SETS_UP.matcher(member.method.name).matches())
                .flatMap(this::ownCalls)
                .noneMatch(call -> call.name.equals(method));
  }

  private Stream<MethodInsnNode> ownCalls(Member caller) {
    return ControlFlow.calls(caller.method).filter(call -> isOwn(Type.getObjectType(call.owner)));
  }

  /** Whether the class is of {@code java.util.concurrent}, or extends one of its locks. */
  boolean isConcurrent(String name) {
    return name.startsWith("java/util/concurrent/")
        || !isJdk(name)
            && files.hierarchy(name).stream()
                .anyMatch(node -> node.name.startsWith("java/util/concurrent/locks/Reentrant"));
  }

  /** A field that is only another name for the object itself or for a lock stands for that. */
  String resolve(String field) {
    String value = initial.getOrDefault(field, "");
    boolean alias =
        !value.isEmpty() && !value.startsWith(Symbol.NEW) && !value.endsWith(Symbol.CONDITION);
    return alias ? value : field;
  }

  String staticName(FieldInsnNode field) {
    ClassNode owner = declarer(field);
    return Symbol.simpleName(owner == null ? field.owner : owner.name) + "." + field.name;
  }

  @Nullable ClassNode declarer(FieldInsnNode field) {
    return hierarchy(field.owner).stream()
        .filter(node -> node.fields.stream().anyMatch(declared -> declared.name.equals(field.name)))
        .findFirst()
        .orElse(null);
  }

  @Nullable FieldNode declaration(FieldInsnNode field) {
    return hierarchy(field.owner).stream()
        .flatMap(node -> node.fields.stream())
        .filter(declared -> declared.name.equals(field.name))
        .findFirst()
        .orElse(null);
  }

  private List<ClassNode> hierarchy(String name) {
    if (name.equals(type.name)) {
      return classes;
    }
    return isJdk(name)
        ? List.of()
        : files.hierarchy(name).stream().filter(node -> !isJdk(node.name)).toList();
  }

  /** The code that a call runs, if it is the program's and can be told. */
  @Nullable Member callee(String owner, String name, String descriptor, boolean virtualOnThis) {
    Member declared = find(owner, name, descriptor);
    boolean fixed = declared != null && declared.has(Opcodes.ACC_PRIVATE);
    Member member = virtualOnThis && !fixed ? find(type.name, name, descriptor) : declared;
    return member == null || member.method.instructions.size() == 0 ? null : member;
  }

  private @Nullable Member find(String owner, String name, String descriptor) {
    return members(hierarchy(owner)).stream()
        .filter(member -> member.method.name.equals(name) && member.method.desc.equals(descriptor))
        .findFirst()
        .orElse(null);
  }

  static List<Member> members(List<ClassNode> nodes) {
    return nodes.stream()
        .flatMap(node -> node.methods.stream().map(method -> new Member(node, method)))
        .toList();
  }

  /**
   * What any thread may call. A helper that is not public is taken to be called only as the class
   * does.
   */
  List<Member> entries() {
    Set<String> called = new HashSet<>();
    for (Member member : members(classes)) {
      ownCalls(member)
          .filter(call -> !call.name.equals(member.method.name))
          .forEach(call -> called.add(call.name + call.desc));
    }
    Set<String> seen = new HashSet<>();
    return members(classes).stream()
        .filter(member -> seen.add(member.method.name + member.method.desc))
        .filter(member -> !member.isInitializer() && member.method.instructions.size() > 0)
        .filter(member -> !member.has(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC))
        .filter(
            member ->
                member.has(Opcodes.ACC_PUBLIC)
                    || !called.contains(member.method.name + member.method.desc))
        .toList();
  }

  /** The {@code run} methods of its inner classes, which threads of its own begin in. */
  List<Member> workers() {
    List<ClassNode> inner =
        type.innerClasses.stream()
            .filter(nested -> nested.name.startsWith(type.name + "$"))
            .map(nested -> files.find(nested.name))
            .filter(
                node ->
                    node != null
                        && (node.interfaces.contains("java/lang/Runnable")
                            || "java/lang/Thread".equals(node.superName)))
            .toList();
    return members(inner).stream()
        .filter(member -> member.method.name.equals("run") && member.method.desc.equals("()V"))
        .toList();
  }
}
