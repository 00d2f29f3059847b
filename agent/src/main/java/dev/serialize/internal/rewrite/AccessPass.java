package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.BASTORE;
import static org.objectweb.asm.Opcodes.CHECKCAST;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.DUP2;
import static org.objectweb.asm.Opcodes.GETFIELD;
import static org.objectweb.asm.Opcodes.GETSTATIC;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.ICONST_1;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.jdk.JdkFields;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.model.AccessMode;
import dev.serialize.internal.model.Op;
import org.objectweb.asm.ConstantDynamic;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.VarInsnNode;

/** Hooks fields, array elements, and accesses through VarHandles, field updaters and Unsafe. */
final class AccessPass {
  /** The descriptors of array elements, in the order of the opcodes that load and store them. */
  private static final String[] ELEMENTS = {"I", "J", "F", "D", Code.REF, "B", "C", "S"};

  private final Body body;
  private final boolean plain;

  private AccessPass(Body body, boolean plain) {
    this.body = body;
    this.plain = plain;
  }

  static void apply(Body body, boolean plain) {
    AccessPass pass = new AccessPass(body, plain);
    // The arrays of an initializer are tables that it fills, and may be huge.
    boolean elements = plain && !pass.isInitializer();
    int constructed = body.constructedFrom();
    for (int i = 0; i < body.code.length; i++) {
      AbstractInsnNode insn = body.code[i];
      int opcode = insn.getOpcode();
      if (insn instanceof FieldInsnNode field) {
        if (body.openSlot >= 0) {
          pass.jdkField(i, field);
        } else if (i >= constructed || opcode != PUTFIELD) {
          pass.field(i, field);
        }
      } else if (insn instanceof MethodInsnNode call) {
        if (isIndirect(call)) {
          pass.indirect(i, call);
        }
        if (elements && body.inProgram) {
          BulkPass.apply(body, i, call);
        }
        if (body.weak) {
          WeakPass.hookEscapes(body, call);
        }
      } else if (elements && opcode >= IALOAD && opcode <= SALOAD) {
        pass.element(i, Op.READ, ELEMENTS[opcode - IALOAD]);
      } else if (elements && opcode >= IASTORE && opcode <= SASTORE && !isProbe(body, i)) {
        pass.element(i, Op.WRITE, ELEMENTS[opcode - IASTORE]);
      }
    }
  }

  private boolean isInitializer() {
    return body.method.name.equals(Traces.INITIALIZER);
  }

  /** Whether an instruction is JaCoCo's {@code probes[n] = true}, which is not the program's. */
  static boolean isProbe(Body body, int index) {
    if (body.opcode(index) != BASTORE
        || body.opcode(index - 1) != ICONST_1
        || body.opcode(index - 3) != ALOAD) {
      return false;
    }
    // The method begins by fetching the array, through a call or a dynamic constant.
    for (int i = 0; i < Math.min(index, 6); i++) {
      AbstractInsnNode insn = body.code[i];
      String source =
          insn instanceof MethodInsnNode call
              ? call.name
              : insn instanceof LdcInsnNode ldc && ldc.cst instanceof ConstantDynamic dynamic
                  ? dynamic.getName()
                  : "";
      if (Shape.isCoverage(source)) {
        int store = body.opcode(i + 1) == CHECKCAST ? i + 2 : i + 1;
        return body.code[store] instanceof VarInsnNode probes
            && probes.var == ((VarInsnNode) body.code[index - 3]).var;
      }
    }
    return false;
  }

  private void field(int index, FieldInsnNode field) {
    boolean isStatic = field.getOpcode() == GETSTATIC || field.getOpcode() == PUTSTATIC;
    boolean jdkField = Scope.isJdk(field.owner);
    if (jdkField
            && (isStatic
                || body.inProgram
                || !field.owner.startsWith("java/util/") && !JdkTypes.runsTasks(field.owner))
        || Shape.isCoverage(field.name)) {
      return;
    }
    Shape declarer = body.shapes.declarerOfField(field.owner, field.name);
    // A field that we cannot look up counts as volatile: a switch point too many does no harm.
    int access = declarer == null ? ACC_VOLATILE : declarer.fields.getOrDefault(field.name, 0);
    boolean isVolatile = (access & ACC_VOLATILE) != 0;
    // No other thread can use a class's own fields while its initializer runs.
    boolean unshared =
        isStatic && !isVolatile && isInitializer() && field.owner.equals(body.owner.name);
    if ((access & ACC_FINAL) != 0
        || unshared
        || !isVolatile && (!plain || (access & ACC_SYNTHETIC) != 0 && isStatic)) {
      return;
    }
    boolean write = field.getOpcode() == PUTFIELD || field.getOpcode() == PUTSTATIC;
    Op op = isVolatile ? write ? Op.VOLATILE_WRITE : Op.VOLATILE_READ : write ? Op.WRITE : Op.READ;
    String owner = declarer == null ? field.owner : declarer.name;
    int site = body.site(index, op, owner, field.name, field.desc);
    WeakPass.mark(body, field, site, isVolatile ? AccessMode.VOLATILE : AccessMode.PLAIN);
    if (isStatic) {
      body.before(
          field,
          new Code()
              .push(body.classNumber(owner))
              .push(site)
              .hook(AccessHooks.class, isVolatile ? "staticField" : "plainStaticField", "(II)V"));
    } else {
      hookField(field, site, isVolatile ? "field" : "plainField");
    }
  }

  /** Of a JDK object, the fields that hold its state, and those from which it takes its lock. */
  private void jdkField(int index, FieldInsnNode field) {
    boolean write = field.getOpcode() == PUTFIELD;
    JdkFields declarer =
        write || field.getOpcode() == GETFIELD
            ? JdkFields.of(field.owner).declarerOf(field.name)
            : null;
    if (declarer != null
        && (declarer.uses.get(field.name) == JdkFields.Use.STATE
            || field.desc.equals(JdkTypes.LOCK))) {
      hookField(
          field,
          body.site(index, write ? Op.WRITE : Op.READ, declarer.name, field.name, field.desc),
          "field");
    }
  }

  private void hookField(FieldInsnNode field, int site, String hook) {
    body.beforeField(
        field, body.push(site, new Code()).hook(AccessHooks.class, hook, "(" + Code.REF + "I)V"));
  }

  private void element(int index, Op op, String descriptor) {
    // The table that the compiler makes for a switch on an enum is no shared state.
    if (index >= 3
        && body.code[index - 3] instanceof FieldInsnNode table
        && table.name.startsWith("$SwitchMap$")) {
      return;
    }
    Type type = Type.getType(descriptor);
    Code code = new Code();
    if (op == Op.WRITE) {
      code.store(type, body.scratch);
    }
    int site = body.site(index, op, "", "", descriptor);
    WeakPass.mark(body, body.code[index], site, AccessMode.PLAIN);
    body.push(site, code.op(DUP2))
        .hook(
            AccessHooks.class,
            body.openSlot >= 0 ? "element" : "plainElement",
            "(" + Code.REF + "II)V");
    if (op == Op.WRITE) {
      Body.forget(type, body.scratch, code.load(type, body.scratch));
    }
    body.before(body.code[index], code);
  }

  private static boolean isUnsafe(MethodInsnNode call) {
    return call.owner.endsWith("/Unsafe")
        && Scope.isJdk(call.owner)
        && call.desc.startsWith("(" + Code.REF + "J");
  }

  private static boolean isUpdater(MethodInsnNode call) {
    return call.owner.startsWith("java/util/concurrent/atomic/")
        && call.owner.endsWith("FieldUpdater")
        && call.desc.startsWith("(" + Code.REF);
  }

  /** Whether a call is an access through a {@code VarHandle}, a field updater or {@code Unsafe}. */
  static boolean isIndirect(MethodInsnNode call) {
    return call.getOpcode() == INVOKEVIRTUAL
        && !call.name.equals("getClass")
        && (isUpdater(call)
            || valuesTakenBy(call.name) >= 0
                && (isUnsafe(call) || call.owner.equals("java/lang/invoke/VarHandle")));
  }

  private void indirect(int index, MethodInsnNode call) {
    int values = valuesTakenBy(call.name);
    int site =
        body.site(
            index, values == 0 ? Op.VOLATILE_READ : Op.VOLATILE_WRITE, call.owner, call.name, "");
    WeakPass.markIndirect(body, call, site);
    Code code = new Code();
    Body.Arguments arguments = body.stash(call, code);
    if (isUnsafe(call)) {
      body.push(site, arguments.load(1, arguments.load(0, code)))
          .hook(AccessHooks.class, "offset", "(" + Code.REF + "JI)V");
    } else {
      int coordinates = isUpdater(call) ? 1 : arguments.types.length - values;
      boolean target = coordinates > 0 && arguments.types[0].getSort() >= Type.ARRAY;
      boolean element = coordinates == 2 && arguments.types[1].getSort() == Type.INT;
      code.op(DUP);
      if (target) {
        arguments.load(0, code);
      } else {
        code.op(ACONST_NULL);
      }
      if (element) {
        arguments.load(1, code);
      } else {
        code.push(-1);
      }
      body.push(site, code).hook(AccessHooks.class, "indirect", "(" + Code.REF + Code.REF + "II)V");
    }
    body.before(call, arguments.release(code));
  }

  /** How many of an access method's arguments are values, or -1 if it is no access. */
  private static int valuesTakenBy(String method) {
    if (Scope.startsWithAny(method, "compareAnd", "weakCompareAnd")) {
      return 2;
    }
    if (Scope.startsWithAny(method, "getAnd", "set", "put")) {
      return 1;
    }
    return method.startsWith("get") ? 0 : -1;
  }
}
