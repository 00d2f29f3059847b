package dev.serialize.internal.threadsafe;

import dev.serialize.internal.bytecode.ClassFiles;
import dev.serialize.internal.embed.Fields;
import dev.serialize.internal.text.UsageException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;

/**
 * The fields by which the results of one class are compared.
 *
 * @param isValue whether the class has an {@code equals} of its own
 * @param basic all fields of a value but its caches; for any other class, the final numbers and
 *     strings that are public or have a getter
 * @param all the basic fields, and the others that the class shows to its users
 */
record ResultFields(boolean isValue, List<Field> basic, List<Field> all) {
  private static final ClassValue<ResultFields> BY_CLASS =
      new ClassValue<>() {
        @Override
        protected ResultFields computeValue(Class<?> type) {
          try {
            return find(type);
          } catch (NoSuchMethodException | LinkageError | UsageException unreadable) {
            return new ResultFields(false, List.of(), List.of());
          }
        }
      };

  static ResultFields of(Class<?> type) {
    return BY_CLASS.get(type);
  }

  private static ResultFields find(Class<?> type) throws NoSuchMethodException {
    boolean isValue = !isJdk(type.getMethod("equals", Object.class).getDeclaringClass());
    List<Field> own =
        Fields.of(type).stream()
            .filter(field -> !field.isSynthetic() && !isJdk(field.getDeclaringClass()))
            .toList();
    List<Field> basic =
        own.stream().filter(field -> isValue ? !isCache(field) : isConstant(field, type)).toList();
    Set<String> read = isValue || own.isEmpty() ? Set.of() : readForResults(type);
    List<Field> shown =
        own.stream()
            .filter(
                field ->
                    basic.contains(field) || hasGetter(field) || read.contains(field.getName()))
            .toList();
    return new ResultFields(
        isValue,
        basic,
        shown.isEmpty() ? own.stream().filter(ResultFields::isDataOfPackage).toList() : shown);
  }

  private static boolean isJdk(Class<?> type) {
    return type.getClassLoader() == null;
  }

  private static boolean isCache(Field field) {
    return Modifier.isTransient(field.getModifiers())
        || !Modifier.isFinal(field.getModifiers())
            && field.getName().matches("(?i).*(hash|cache|memo|tostring).*");
  }

  private static boolean isConstant(Field field, Class<?> type) {
    return field.getDeclaringClass() == type
        && Modifier.isFinal(field.getModifiers())
        && (field.getType().isPrimitive() || field.getType() == String.class)
        && hasGetter(field);
  }

  /** True also for a public field. A cached hash or text is no state, whatever it is called. */
  private static boolean hasGetter(Field field) {
    return Modifier.isPublic(field.getModifiers())
        || !field.getName().matches("hashCode|toString")
            && Stream.of(field.getDeclaringClass().getMethods())
                .map(method -> method.getName().replaceFirst("^(get|is)(?=[A-Z])", ""))
                .anyMatch(field.getName()::equalsIgnoreCase);
  }

  /** The names of the fields that the class's methods with a result read, as getters do. */
  private static Set<String> readForResults(Class<?> type) {
    List<ClassNode> classes = new ClassFiles(type.getClassLoader()).hierarchy(type.getName());
    return classes.stream()
        .flatMap(node -> node.methods.stream())
        .filter(method -> !method.desc.endsWith(")V"))
        .flatMap(method -> Stream.of(method.instructions.toArray()))
        .filter(instruction -> instruction.getOpcode() == Opcodes.GETFIELD)
        .map(FieldInsnNode.class::cast)
        .filter(field -> classes.stream().anyMatch(node -> node.name.equals(field.owner)))
        .map(field -> field.name)
        .collect(Collectors.toSet());
  }

  /** Links and volatile fields are left out, since in the node of a lock they show contention. */
  private static boolean isDataOfPackage(Field field) {
    return (field.getModifiers() & (Modifier.PRIVATE | Modifier.VOLATILE)) == 0
        && isJdk(field.getType());
  }
}
