package dev.serialize.internal.review;

import dev.serialize.internal.text.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;

/** Steps 1 to 4: variables that threads can use at the same time (FF-T1). */
record Interference(Component component, Facts facts) {
  private static final String CLASS = "FF-T1";

  private static final Pattern GETS = Pattern.compile("(get|is)([A-Z].*)?");

  static void review(Component component, Facts facts) {
    Interference steps = new Interference(component, facts);
    facts.uses.stream()
        .collect(Collectors.groupingBy(Facts.Use::variable, TreeMap::new, Collectors.toList()))
        .forEach(steps::guarding);
    steps.reassignedLocks();
    component.classes.forEach(node -> node.fields.forEach(field -> steps.exposure(node, field)));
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
        all.stream()
            // A text for a log may be a little out of date.
            .filter(
                use ->
                    !use.held().contains(Symbol.SOME_LOCK)
                        && (use.writes() || !use.spot().method().startsWith("toString")))
            .filter(
                use ->
                    use.spot().method().startsWith("set") || !component.setsUp(use.spot().method()))
            .toList();
    List<Facts.Use> writes = uses.stream().filter(Facts.Use::writes).toList();
    if (isSetting(uses) || !isOwn(variable, writes)) {
      return;
    }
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
    List<Facts.Use> unguarded =
        exposed.stream()
            .filter(use -> !guards(use).contains(usual))
            .sorted(Comparator.comparing(use -> !use.writes()))
            .toList();
    if (unguarded.isEmpty()) {
      return;
    }
    Facts.Use use = unguarded.get(0);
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
            .min(Comparator.comparing(other -> !other.writes()))
            .map(other -> ", but under " + Facts.shown(usual) + " at " + other.spot())
            .orElse(
                use.held().isEmpty()
                    ? ", and no lock guards it anywhere"
                    : ", which does not keep its other users out");
    List<String> others =
        unguarded.stream()
            .map(each -> each.spot().method())
            .filter(method -> !method.equals(use.spot().method()))
            .distinct()
            .toList();
    boolean isMeantToBeGuarded = writes.stream().anyMatch(write -> !write.held().isEmpty());
    facts.remarks.add(
        new Remark(
            use.held().isEmpty() && !usual.isEmpty() ? 1 : 2,
            CLASS,
            use.spot(),
            name
                + " is "
                + (use.writes() ? "written " : "read ")
                + under
                + elsewhere
                + (others.isEmpty()
                    ? ""
                    : "; also in " + Text.shorten(String.join(", ", others), 60)),
            isMeantToBeGuarded ? Remark.Odds.LIKELY : Remark.Odds.POSSIBLE,
            variable.substring(variable.lastIndexOf('.') + 1).replace("[]", "")));
  }

  /** Whether it is only set up, which is done before threads share the object. */
  private boolean isSetting(List<Facts.Use> uses) {
    return uses.stream()
        .allMatch(
            use ->
                use.writes()
                    ? component.setsUp(use.spot().method())
                        && (use.held().isEmpty() || !use.spot().method().startsWith("set"))
                    : !use.spot().method().equals("run")
                        && (use.held().isEmpty() || !GETS.matcher(use.spot().method()).matches()));
  }

  /**
   * A field of another object is that class's affair, unless this one has made it and guards it.
   */
  private boolean isOwn(String variable, List<Facts.Use> writes) {
    String holder = variable.substring(0, Math.max(0, variable.lastIndexOf('.')));
    return !holder.contains(".")
        || component.initial.getOrDefault(holder, "").startsWith(Symbol.NEW)
            && (facts.takings.isEmpty()
                || writes.stream().anyMatch(write -> !write.held().isEmpty()));
  }

  private void reassignedLocks() {
    facts.assigned.forEach(
        (variable, spot) -> {
          // A field that points to a node or the like may move on. The class's own must not.
          if (isLock(variable)
              && !component.setsUp(spot.method())
              && variable.chars().filter(c -> c == '.').count() == 1) {
            facts.remark(
                3,
                CLASS,
                spot,
                "the lock "
                    + Facts.shown(variable)
                    + " is reassigned, so two threads can hold different objects; make it final");
          }
        });
  }

  private boolean isLock(String variable) {
    return facts.takings.stream()
        .anyMatch(
            taking ->
                taking.lock().equals(variable)
                    // Not an object that only locks itself, in its own methods.
                    && component.classes.stream()
                        .anyMatch(node -> Component.fileOf(node).equals(taking.spot().file())));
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
      facts.remark(
          3,
          CLASS,
          firstUse(owner, field),
          "the lock "
              + field.name
              + " is neither final nor private, so other classes can reassign it");
    } else if ((!isFinal || facts.isUnsafe(variable) || field.desc.startsWith("["))
        && isGuarded(variable, field)) {
      facts.remark(
          4,
          CLASS,
          firstUse(owner, field),
          field.name + " is not private, so other classes can change it without the lock");
    }
  }

  /** Others can break only a rule that the class has: that the field changes under a lock. */
  private boolean isGuarded(String variable, FieldNode field) {
    List<Facts.Use> writes =
        facts.uses.stream()
            .filter(use -> use.writes() && use.variable().replace("[]", "").equals(variable))
            .toList();
    return writes.isEmpty()
        ? (field.access & Opcodes.ACC_PUBLIC) != 0
            && facts.uses.stream()
                .anyMatch(use -> use.variable().equals(variable) && !use.held().isEmpty())
        : writes.stream().noneMatch(use -> use.held().isEmpty());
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
