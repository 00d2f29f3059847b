package dev.serialize.internal.review;

import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.objectweb.asm.tree.analysis.AnalyzerException;
import org.objectweb.asm.tree.analysis.BasicInterpreter;
import org.objectweb.asm.tree.analysis.BasicValue;
import org.objectweb.asm.tree.analysis.Interpreter;

/** Gives the values in one call of a method their {@link Symbol}s. */
final class Naming extends Interpreter<Symbol> {
  private static final int MAX_PATH = 5;
  private static final BasicValue ANY = BasicValue.REFERENCE_VALUE;

  /** Knows the sizes of results. */
  private final BasicInterpreter basic = new BasicInterpreter();

  private final Component component;
  private final Iterator<String> arguments;

  /** Takes the names of the receiver, if there is one, and of the arguments. */
  Naming(Component component, List<String> arguments) {
    super(Opcodes.ASM9);
    this.component = component;
    this.arguments = arguments.iterator();
  }

  private static @Nullable Symbol unknown(@Nullable BasicValue value) {
    return value == null ? null : new Symbol(value.getSize(), "");
  }

  @Override
  public @Nullable Symbol newValue(@Nullable Type type) {
    return unknown(basic.newValue(type));
  }

  @Override
  public Symbol newParameterValue(boolean isInstanceMethod, int local, Type type) {
    return new Symbol(type.getSize(), arguments.hasNext() ? arguments.next() : "");
  }

  @Override
  public @Nullable Symbol newOperation(AbstractInsnNode instruction) throws AnalyzerException {
    if (instruction instanceof FieldInsnNode field && isReference(field)) {
      return Symbol.of(component.resolve(component.staticName(field)));
    } else if (instruction instanceof LdcInsnNode constant && constant.cst instanceof Type type) {
      return Symbol.of(Symbol.simpleName(type.getInternalName()) + ".class");
    } else if (instruction instanceof TypeInsnNode made) {
      return Symbol.of(Symbol.NEW + made.desc);
    }
    return unknown(basic.newOperation(instruction));
  }

  private static boolean isReference(FieldInsnNode field) {
    return field.desc.length() > 1;
  }

  @Override
  public Symbol copyOperation(AbstractInsnNode instruction, Symbol value) {
    return value;
  }

  @Override
  public @Nullable Symbol unaryOperation(AbstractInsnNode instruction, Symbol value)
      throws AnalyzerException {
    if (instruction.getOpcode() == Opcodes.CHECKCAST) {
      return value;
    }
    if (instruction.getOpcode() == Opcodes.GETFIELD
        && instruction instanceof FieldInsnNode field
        && isReference(field)) {
      if (field.name.startsWith("this$") && component.isOwn(Type.getType(field.desc))) {
        return Symbol.of(Symbol.THIS);
      }
      String owner = value.name();
      if (!owner.isEmpty()
          && !owner.startsWith(Symbol.NEW)
          && owner.chars().filter(c -> c == '.').count() < MAX_PATH) {
        return Symbol.of(component.resolve(owner + "." + field.name));
      }
    }
    return unknown(basic.unaryOperation(instruction, ANY));
  }

  @Override
  public @Nullable Symbol binaryOperation(AbstractInsnNode instruction, Symbol first, Symbol second)
      throws AnalyzerException {
    return unknown(basic.binaryOperation(instruction, ANY, ANY));
  }

  @Override
  public @Nullable Symbol ternaryOperation(
      AbstractInsnNode instruction, Symbol first, Symbol second, Symbol third) {
    return null;
  }

  @Override
  public @Nullable Symbol naryOperation(AbstractInsnNode instruction, List<? extends Symbol> values)
      throws AnalyzerException {
    if (instruction instanceof MethodInsnNode call
        && call.owner.startsWith("java/util/concurrent/locks/")
        && call.desc.endsWith(";")
        && values.size() == 1
        && !values.get(0).name().isEmpty()) {
      String lock = values.get(0).name();
      return Symbol.of(
          switch (call.name) {
            case "readLock" -> lock + Symbol.READ;
            case "writeLock" -> lock;
            case "newCondition" -> lock + Symbol.CONDITION;
            default -> "";
          });
    }
    return unknown(basic.naryOperation(instruction, List.of()));
  }

  @Override
  public void returnOperation(AbstractInsnNode instruction, Symbol value, Symbol expected) {}

  @Override
  public Symbol merge(Symbol first, Symbol second) {
    return first.equals(second) ? first : new Symbol(Math.min(first.size(), second.size()), "");
  }
}
