package dev.serialize.internal.review;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;

/** Steps 1 to 4: variables that threads can use at the same time (FF-T1). */
final class Interference {
  private static final String CLASS = "FF-T1";

  private final Facts facts;
  private final List<Remark> remarks = new ArrayList<>();

  private Interference(Facts facts) {
    this.facts = facts;
  }

  static List<Remark> of(Component component, Facts facts) {
    Interference steps = new Interference(facts);
    facts.uses.stream()
        .collect(Collectors.groupingBy(Facts.Use::variable, TreeMap::new, Collectors.toList()))
        .forEach(steps::guarding);
    steps.reassignedLocks();
    component.classes.forEach(node -> node.fields.forEach(field -> steps.exposure(node, field)));
    return steps.remarks;
  }

  /** The locks that keep this use apart from others that have them. */
  private static Set<String> guards(Facts.Use use) {
    boolean isStatic = !Symbol.isIn(use.variable(), Symbol.THIS);
    Set<String> guards = new TreeSet<>();
    for (String lock : use.held()) {
      boolean ofInstance = lock.startsWith(Symbol.THIS) || lock.startsWith(Symbol.OTHER);
      boolean useless =
          lock.startsWith(Symbol.NEW)
              || lock.startsWith(Symbol.OTHER)
              || isStatic && ofInstance
              || use.writes() && lock.endsWith(Symbol.READ);
      if (!useless) {
        guards.add(lock.replace(Symbol.READ, ""));
      }
    }
    return guards;
  }

  private void guarding(String variable, List<Facts.Use> all) {
    List<Facts.Use> uses =
        all.stream().filter(use -> !use.held().contains(Symbol.SOME_LOCK)).toList();
    List<Facts.Use> writes = uses.stream().filter(Facts.Use::writes).toList();
    // Writers may hold two locks so that a reader needs only either.
    List<Facts.Use> exposed =
        uses.stream()
            .filter(
                use ->
                    writes.stream()
                        .anyMatch(write -> Collections.disjoint(guards(use), guards(write))))
            .toList();
    Map<String, Long> counts =
        uses.stream()
            .flatMap(use -> guards(use).stream())
            .collect(Collectors.groupingBy(lock -> lock, TreeMap::new, Collectors.counting()));
    String usual =
        counts.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse("");
    String name =
        variable.endsWith("[]")
            ? "the content of " + Facts.shown(variable.replace("[]", ""))
            : Facts.shown(variable);
    Set<String> methods = new HashSet<>();
    for (Facts.Use use :
        exposed.stream().sorted(Comparator.comparing(found -> !found.writes())).toList()) {
      if (!guards(use).contains(usual) && methods.add(use.spot().method())) {
        String under =
            use.held().isEmpty()
                ? "with no lock"
                : "under "
                    + use.held().stream()
                        .map(Facts::shown)
                        .distinct()
                        .collect(Collectors.joining(" and "));
        String elsewhere =
            uses.stream()
                .filter(other -> guards(other).contains(usual))
                .findFirst()
                .map(other -> ", but under " + Facts.shown(usual) + " at " + other.spot())
                .orElse(
                    use.held().isEmpty()
                        ? ", and no lock guards it anywhere"
                        : ", which does not keep its other users out");
        int step = use.held().isEmpty() && !usual.isEmpty() ? 1 : 2;
        remarks.add(
            new Remark(
                step,
                CLASS,
                use.spot(),
                name + " is " + (use.writes() ? "written " : "read ") + under + elsewhere));
      }
    }
  }

  private void reassignedLocks() {
    facts.assigned.forEach(
        (variable, spot) -> {
          // A field that points to a node or the like may move on. The class's own must not.
          if (isLock(variable) && variable.chars().filter(c -> c == '.').count() == 1) {
            remarks.add(
                new Remark(
                    3,
                    CLASS,
                    spot,
                    "the lock "
                        + Facts.shown(variable)
                        + " is reassigned, so two threads can hold different objects; make it final"));
          }
        });
  }

  private boolean isLock(String variable) {
    return facts.takings.stream().anyMatch(taking -> taking.lock().equals(variable));
  }

  private void exposure(ClassNode owner, FieldNode field) {
    if ((field.access & (Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) != 0) {
      return;
    }
    String variable =
        ((field.access & Opcodes.ACC_STATIC) != 0 ? Symbol.simpleName(owner.name) : Symbol.THIS)
            + "."
            + field.name;
    boolean isFinal = (field.access & Opcodes.ACC_FINAL) != 0;
    if (!isFinal && isLock(variable) && !facts.assigned.containsKey(variable)) {
      remarks.add(
          new Remark(
              3,
              CLASS,
              firstUse(owner, field),
              "the lock "
                  + field.name
                  + " is neither final nor private, so other classes can reassign it"));
    } else if (!isFinal || facts.isUnsafe(variable) || field.desc.startsWith("[")) {
      remarks.add(
          new Remark(
              4,
              CLASS,
              firstUse(owner, field),
              field.name + " is not private, so other classes can change it without the lock"));
    }
  }

  /** A class file has no line for a field, but its initializer is on that line. */
  private static Remark.Spot firstUse(ClassNode owner, FieldNode field) {
    return Component.members(List.of(owner)).stream()
        .sorted(Comparator.comparing(member -> !member.isInitializer()))
        .flatMap(
            member ->
                Arrays.stream(member.method().instructions.toArray())
                    .filter(
                        instruction ->
                            instruction instanceof FieldInsnNode use && use.name.equals(field.name))
                    .map(member::spot))
        .findFirst()
        .orElse(new Remark.Spot(Component.fileOf(owner), 0, ""));
  }
}
