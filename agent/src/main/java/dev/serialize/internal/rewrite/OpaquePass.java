package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.POP;

import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Nature;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import java.util.Set;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks the program's calls for which the model has no operation. It leaves out only what is known
 * to be pure, and the builders that never leave the stack. The class of each operand then says at
 * run time what the call does to it.
 */
final class OpaquePass {
  private static final String OPERAND = "(" + Code.REF + "I)";

  /** The bootstraps whose call sites only make an object, or test the class of one. */
  private static final Set<String> PURE_BOOTSTRAPS =
      Set.of("java/lang/invoke/LambdaMetafactory", "java/lang/runtime/SwitchBootstraps");

  private final Body body;

  OpaquePass(Body body) {
    this.body = body;
  }

  /** Hooks the call itself, and with it the receiver if there is one. */
  void hookCall(int index, MethodInsnNode call, JdkCall known) {
    boolean hasReceiver = call.getOpcode() != INVOKESTATIC && !call.name.equals("<init>");
    if (hasReceiver
        ? known.nature == Nature.VALUE && !known.readsFields || isFreshBuilder(index)
        : !known.effect.reachesBeyondOperands()) {
      return;
    }
    int site = site(index, known, known.effect);
    body.siteAt(site).special = call.getOpcode() == INVOKESPECIAL;
    body.siteAt(site).opensAtOnce =
        known.nature.canBeOpened() && !known.nature.isModelled() && !call.name.equals("hashCode");
    if (known.effect.reachesBeyondOperands()) {
      surround(call, call.desc, hasReceiver, site);
    } else {
      body.showOperand(call, call.desc, -1, use(site, known));
    }
  }

  void hookArgument(int index, MethodInsnNode call, JdkCall known, int number, Type type) {
    String name = type.getSort() >= Type.ARRAY ? type.getInternalName() : "";
    boolean isAny = name.equals(Code.OBJECT) || name.equals("[" + Code.REF);
    Nature nature = Scope.isJdk(name) ? JdkTypes.of(name) : Nature.VALUE;
    // The statistics of a stream are such consumers.
    boolean isStatistics =
        nature == Nature.CALLBACK && name.matches(".*/(Int|Long|Double)Consumer");
    boolean hasState =
        !nature.isPure() && !name.startsWith("java/util/concurrent/") && !known.wraps();
    if (isAny ? known.looksAtElements : isStatistics || hasState) {
      int site = site(index, known, known.onArguments);
      body.siteAt(site).isOnArgument = true;
      body.siteAt(site).opensAtOnce =
          name.equals(Code.OBJECT)
              ? known.nature.isModelled()
              : isAny || isStatistics || nature.canBeOpened();
      body.showOperand(call, call.desc, number, use(site, known));
    }
  }

  /** For a call that names no type of the JDK. */
  void hookOutsideJdk(int index, MethodInsnNode call) {
    Callee.Home home = body.callee(index).home();
    JdkCall unknown = JdkCall.of(call.owner, call.name, call.desc);
    JdkCall inherited =
        call.getOpcode() == INVOKEINTERFACE && home == Callee.Home.PROGRAM
            ? InheritedPass.finalMethod(body.shapes, call.name, call.desc)
            : null;
    if (inherited != null) {
      hookCall(index, call, inherited);
    } else if (call.getOpcode() == INVOKEINTERFACE
        && Scope.startsWithAny(call.owner, "org/w3c/", "org/xml/", "javax/")) {
      // Libraries use these packages too, so only the object can tell whether it is the JDK's.
      hookCall(index, call, unknown);
    } else if (home == Callee.Home.FOREIGN) {
      surround(call, call.desc, false, site(index, unknown, JdkCall.UNKNOWN));
    } else if (home == Callee.Home.TOOL && call.name.startsWith("assert")) {
      // An assertion compares its arguments, and prints them if they differ.
      Type[] types = Type.getArgumentTypes(call.desc);
      for (int i = 0; i < types.length; i++) {
        hookArgument(
            index, call, JdkCall.of("java/util/Objects", "equals", call.desc), i, types[i]);
      }
    }
  }

  /** A language such as Groovy makes all its calls and accesses in this way. */
  void hookDynamic(int index, InvokeDynamicInsnNode dynamic) {
    String bootstrap = dynamic.bsm.getOwner();
    if (bootstrap.equals("java/lang/runtime/ObjectMethods")) {
      int site =
          site(index, JdkCall.of(Code.OBJECT, dynamic.name, dynamic.desc), Effect.plain(false));
      body.before(
          dynamic,
          new Code().op(DUP).push(site).hook(CallHooks.class, "components", OPERAND + "V"));
    } else if (!PURE_BOOTSTRAPS.contains(bootstrap)) {
      JdkCall handle = JdkCall.of("java/lang/invoke/MethodHandle", dynamic.name, dynamic.desc);
      surround(dynamic, dynamic.desc, false, site(index, handle, JdkCall.ANYTHING));
    }
  }

  private int site(int index, JdkCall known, Effect effect) {
    int site = body.site(index, Op.OPAQUE, known);
    body.siteAt(site).effect = effect;
    return site;
  }

  /**
   * The quick hook passes over the program's own objects, so it is not for a call that reads those.
   */
  private static Code use(int site, JdkCall known) {
    Code code = new Code().push(site);
    return known.readsFields
        ? code.hook(CallHooks.class, "beginOpaque", OPERAND + Code.REF).op(POP)
        : code.hook(CallHooks.class, "use", OPERAND + "V");
  }

  /** A call that reaches the JVM may block, so its end has a hook too. */
  private void surround(AbstractInsnNode call, String descriptor, boolean hasReceiver, int site) {
    Code before = new Code();
    Body.Arguments arguments = body.stash(descriptor, before);
    // The hooks of reflection use the two variables before this one.
    int begun = arguments.free() + 2;
    if (hasReceiver) {
      before.op(DUP).push(site).hook(CallHooks.class, "beginOpaque", OPERAND + Code.REF);
    } else {
      before.push(site).hook(CallHooks.class, "beginOpaque", "(I)" + Code.REF);
    }
    body.before(call, arguments.release(before.storeRef(begun)));
    body.after(
        call, new Code().loadRef(begun).push(site).hook(CallHooks.class, "end", OPERAND + "V"));
  }

  /** Whether the receiver is that of a chain such as {@code new StringBuilder().append(x)}. */
  private boolean isFreshBuilder(int index) {
    int source = index;
    while (source >= 0
        && body.code[source] instanceof MethodInsnNode call
        && call.owner.equals("java/lang/StringBuilder")) {
      source = Holders.sourceOfObject(body, source);
    }
    return source != index && body.opcode(source) == NEW;
  }
}
