package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.Nature;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/**
 * Hooks the calls that go from code with switch points into code without. A call is an operation of
 * the model if that has one for it. Any other is an opaque call, unless it is known to be pure.
 */
final class CallPass {
  private static final String BUILDER = "java/lang/StringBuilder";

  private final Body body;
  private final boolean plainAccesses;

  /** Null in the JDK's own code, and in a method that has no room for those hooks. */
  private final @Nullable OpaquePass opaque;

  /** How many builders the method has made so far, less those that it has finished with. */
  private int builders;

  private CallPass(Body body, boolean plainAccesses, @Nullable OpaquePass opaque) {
    this.body = body;
    this.plainAccesses = plainAccesses;
    this.opaque = opaque;
  }

  static void apply(Body body, boolean plainAccesses, @Nullable OpaquePass opaque) {
    CallPass pass = new CallPass(body, plainAccesses, opaque);
    for (int i = 0; i < body.code.length; i++) {
      if (body.code[i] instanceof MethodInsnNode call) {
        JdkCall known = body.callee(i).jdk();
        if (known != null) {
          pass.rewrite(i, call, known);
        } else if (!seedHash(body, call) && opaque != null) {
          opaque.hookOutsideJdk(i, call);
        }
        if (body.inProgram) {
          LoaderPatches.hookCall(body, call);
          WeakPass.hookWeakSwap(body, call);
          SystemCallPass.hookProgram(body, i, call);
        }
      } else if (body.inProgram && body.code[i] instanceof InvokeDynamicInsnNode dynamic) {
        if (dynamic.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")) {
          pass.hookConcatenation(i, dynamic);
        } else if (opaque != null) {
          opaque.hookDynamic(i, dynamic);
        }
      }
    }
  }

  /** The least that a method needs, which makes it no larger. */
  static void substituteOnly(Body body) {
    for (int i = 0; i < body.code.length; i++) {
      if (body.code[i] instanceof MethodInsnNode call) {
        JdkCall known = body.callee(i).jdk();
        Substitute substitute =
            known == null ? null : Substitute.of(known.type, call.name, call.desc);
        if (substitute != null) {
          body.replace(call, substitute.call());
        }
      }
    }
  }

  /** Whether this pass may change such a call. */
  static boolean hooks(JdkCall call) {
    return call.nature != Nature.VALUE
        || call.effect != Effect.NONE
        || call.reaches != null
        || call.readsClock()
        || JdkTypes.isThread(call.type)
        || Substitute.of(call.type, call.method, call.descriptor) != null
        || Global.touchedBy(call.type, call.method) != null
        || call.method.equals("hashCode")
        || call.looksAtElements && call.descriptor.contains(Code.REF);
  }

  /** Gives the receiver of {@code hashCode} its seeded identity hash, in case it uses that. */
  static boolean seedHash(Body body, MethodInsnNode call) {
    boolean hashCode =
        call.name.equals("hashCode")
            && call.desc.equals("()I")
            && call.getOpcode() != INVOKESTATIC
            && !call.owner.equals("java/lang/String");
    if (hashCode) {
      body.before(
          call,
          new Code()
              .op(DUP)
              .hook(
                  ValueHooks.class,
                  call.getOpcode() == INVOKESPECIAL ? "beforeIdentityHash" : "beforeHashCode",
                  "(" + Code.REF + ")V"));
    }
    return hashCode;
  }

  private void rewrite(int index, MethodInsnNode call, JdkCall known) {
    Global global = body.inProgram ? Global.touchedBy(known.type, call.name) : null;
    if (global != null) {
      body.before(call, new Code().push(global.ordinal()).hook(CallHooks.class, "global", "(I)V"));
    }
    if (seedHash(body, call)
        || body.inProgram && known.effect == JdkCall.ANYTHING && !known.isOnJvm) {
      hookOpaque(index, call, known);
      ReflectionPass.rewrite(body, index, call);
      return;
    } else if (body.inProgram && ReflectionPass.rewrite(body, index, call)) {
      return;
    }
    hookOrder(index, call, known);
    if (body.inProgram) {
      hookJvm(index, call, known);
      // A handle's access is an operation already, and no switch point may come between the two.
      if (!known.type.equals("java/lang/invoke/VarHandle")) {
        hookArguments(index, call, known);
      }
    }
    ShowPass.hookTasks(body, call, known.type);
    Substitute substitute = Substitute.of(known.type, call.name, call.desc);
    if (substitute != null && !body.inProgram && !substitute.inJdk()) {
      substitute = null;
    }
    Op reached = substitute != null ? substitute.op() : known.reaches;
    if (reached == Op.TIME && !body.inProgram) {
      JdkPass.substitute(body, call);
      return;
    }
    if (reached == null) {
      hookReceiver(index, call, known);
    } else {
      // The wait for a reference is modelled, but not the order that the queue makes.
      if (known.type.endsWith("/ReferenceQueue")) {
        hookOpaque(index, call, known);
      }
      body.before(
          call, new Code().push(body.site(index, reached, known)).hook(Gate.class, "arm", "(I)V"));
    }
    if (substitute != null) {
      body.replace(call, substitute.call());
    }
  }

  private void hookJvm(int index, MethodInsnNode call, JdkCall known) {
    if (known.isOnJvm) {
      int site = callSite(index, call, known);
      body.siteAt(site).effect = known.effect;
      body.before(call, new Code().push(site).hook(CallHooks.class, "onJvm", "(I)V"));
    }
    if (known.readsClock()) {
      body.before(
          call,
          new Code()
              .push(body.site(index, Op.TIME, known))
              .hook(ValueHooks.class, "beforeClock", "(I)V"));
    }
  }

  /**
   * Hooks a fence. A class that runs tasks may know a concurrent collection only as a {@code Set}
   * or a {@code Map}, whose calls have no other hook there and so count as fences of that class.
   */
  private void hookOrder(int index, MethodInsnNode call, JdkCall known) {
    boolean isFence =
        body.inProgram
            && known.effect.range() == Effect.Range.NOTHING
            && known.effect.synchronizes();
    boolean isOnCollection =
        !body.inProgram
            && !call.name.equals("iterator")
            && Set.of("java/util/Set", "java/util/Map", "java/util/Collection", "java/util/Queue")
                .contains(known.type);
    if (isFence || isOnCollection) {
      int site = body.site(index, Op.ORDER, known.type, isFence ? "fence" : body.owner.name, "");
      body.siteAt(site).effect = isFence ? known.effect : Effect.ordering(Order.BOTH);
      body.before(call, new Code().push(site).hook(AccessHooks.class, "order", "(I)V"));
      // Other threads may have run during the call, and so may the program's own code.
      body.after(call, new Code().push(site).hook(AccessHooks.class, "order", "(I)V"));
    }
  }

  private void hookReceiver(int index, MethodInsnNode call, JdkCall known) {
    if (JdkTypes.isThread(known.type) && call.name.equals("start") && call.desc.equals("()V")) {
      body.before(
          call,
          new Code()
              .op(DUP)
              .push(body.site(index, Op.START))
              .hook(ThreadHooks.class, "beforeStart", "(" + Code.REF + "I)V"));
    } else if (body.inProgram
        && call.getOpcode() == INVOKESTATIC
        && JdkTypes.runsTasks(known.type)) {
      body.before(call, new Code().hook(CallHooks.class, "executorCall", "()V"));
    } else if (body.inProgram
        && call.owner.equals(Code.OBJECT)
        && call.name.equals("toString")
        && call.getOpcode() != INVOKESPECIAL) {
      body.before(call, printed(index, new Code().op(DUP)));
    } else if (isModelled(call, known)) {
      hookModelled(index, call, known);
    } else if (known.readsFields && !call.owner.startsWith("[")
        || !known.isOnJvm
            && !AccessPass.isIndirect(call)
            && !known.effect.equals(Effect.ordering(known.effect.order()))) {
      hookOpaque(index, call, known);
    }
  }

  private void hookOpaque(int index, MethodInsnNode call, JdkCall known) {
    if (opaque != null) {
      opaque.hookCall(index, call, known);
    }
  }

  /** Whether the receiver may be one on which the model has an operation for this call. */
  private boolean isModelled(MethodInsnNode call, JdkCall known) {
    String type = known.type;
    if (type.equals(BUILDER)) {
      return isOthersBuilder(call);
    } else if (call.getOpcode() == INVOKESTATIC
        || call.name.equals("<init>")
        || type.endsWith("FieldUpdater")
        || type.endsWith("ReadWriteLock") && call.name.endsWith("Lock")) {
      return false;
    } else if (body.inProgram) {
      return known.nature.isModelled();
    }
    // A pool's worker is a lock, and calls the methods that it inherits as one.
    return type.endsWith("$Worker")
            && Scope.startsWithAny(
                call.name, "acquire", "release", "compareAndSetState", "setState", "getState")
        || known.nature == Nature.THREAD_SAFE && type.startsWith("java/util/concurrent/");
  }

  /**
   * A call on a builder is labelled as an access unless the method is at work on one of its own.
   * This is a guess, and the calls that it leaves out are opaque ones.
   */
  private boolean isOthersBuilder(MethodInsnNode call) {
    AbstractInsnNode next = call.getNext();
    int opcode = next == null ? -1 : next.getOpcode();
    boolean leaves =
        opcode == ASTORE
            || opcode == PUTFIELD
            || opcode == PUTSTATIC
            || opcode == POP
            || opcode == ARETURN
            || call.name.equals("toString");
    if (call.name.equals("<init>")) {
      builders += leaves ? 0 : 1;
      return false;
    } else if (builders > 0) {
      builders -= leaves ? 1 : 0;
      return false;
    }
    return plainAccesses;
  }

  private int callSite(int index, MethodInsnNode call, JdkCall known) {
    int number = body.site(index, known.isQuery() ? Op.QUERY : Op.CALL, known);
    CodeSite site = body.siteAt(number);
    site.mutates = known.mutates();
    site.special = call.getOpcode() == INVOKESPECIAL;
    site.plain = plainAccesses;
    site.opensAtOnce = true;
    return number;
  }

  private void hookModelled(int index, MethodInsnNode call, JdkCall known) {
    int site = callSite(index, call, known);
    Code before = new Code();
    Body.Arguments arguments = body.stash(call, before);
    before.op(DUP);
    if (WeakPass.markAtomic(body, call, known.type, site)
        || call.name.startsWith("acquire") && call.desc.equals("(I)V")) {
      arguments
          .load(0, before)
          .push(site)
          .hook(CallHooks.class, "begin", "(" + Code.REF + "II)" + Code.REF);
    } else {
      before.push(site).hook(CallHooks.class, "begin", "(" + Code.REF + "I)" + Code.REF);
    }
    before.storeRef(arguments.free());
    Code after = new Code();
    if (body.inProgram) {
      ShowPass.showArguments(arguments, site, before);
      ShowPass.showResult(call, site, after);
    }
    body.before(call, arguments.release(before));
    boolean attempt = call.name.equals("tryLock") && call.desc.endsWith("Z");
    (attempt ? after.op(DUP) : after).loadRef(arguments.free()).push(site);
    body.after(call, after.hook(CallHooks.class, "end", (attempt ? "(Z" : "(") + Code.REF + "I)V"));
  }

  /** A concatenation calls {@code toString} from the JDK's code. */
  private void hookConcatenation(int index, InvokeDynamicInsnNode dynamic) {
    Type[] types = Type.getArgumentTypes(dynamic.desc);
    for (int i = 0; i < types.length; i++) {
      String type = types[i].getSort() == Type.OBJECT ? types[i].getInternalName() : "";
      if (type.equals(Code.OBJECT) || Scope.isJdk(type) && JdkTypes.of(type) != Nature.VALUE) {
        Code code = new Code();
        Body.Arguments arguments = body.stash(dynamic.desc, code);
        body.before(dynamic, arguments.release(printed(index, arguments.load(i, code))));
      }
    }
  }

  /** Takes an object that is about to be turned into text, and may be one that threads share. */
  private Code printed(int index, Code into) {
    int site =
        body.site(index, Op.QUERY, JdkCall.of(Code.OBJECT, "toString", "()Ljava/lang/String;"));
    body.siteAt(site).opensAtOnce = true;
    return into.push(site).hook(CallHooks.class, "printed", "(" + Code.REF + "I)V");
  }

  private void hookArguments(int index, MethodInsnNode call, JdkCall known) {
    Type[] types = call.desc.contains("L") ? Type.getArgumentTypes(call.desc) : new Type[0];
    for (int i = 0; i < types.length; i++) {
      if (types[i].getSort() == Type.OBJECT && known.looksInto(types[i].getInternalName())) {
        int site = callSite(index, call, known);
        body.siteAt(site).isOnArgument = true;
        body.siteAt(site).mutates = known.mutatesArgument(i);
        body.showOperand(
            call,
            call.desc,
            i,
            new Code().push(site).hook(CallHooks.class, "argument", "(" + Code.REF + "I)V"));
      } else if (opaque != null) {
        opaque.hookArgument(index, call, known, i, types[i]);
      }
    }
  }
}
