package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ARETURN;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.DUP;
import static org.objectweb.asm.Opcodes.INVOKEINTERFACE;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.POP;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.PUTSTATIC;

import dev.serialize.internal.bridge.AccessHooks;
import dev.serialize.internal.bridge.CallHooks;
import dev.serialize.internal.bridge.Gate;
import dev.serialize.internal.bridge.InsideHooks;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.ValueHooks;
import dev.serialize.internal.model.Op;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;

/** Hooks the calls that go from code with switch points into the JDK. */
final class CallPass {
  private final Body body;
  private final boolean plainAccesses;

  /** Open chains such as {@code new StringBuilder().append(x)}, which no other thread can see. */
  private int builders;

  private CallPass(Body body, boolean plainAccesses) {
    this.body = body;
    this.plainAccesses = plainAccesses;
  }

  static void apply(Body body, boolean plainAccesses) {
    CallPass pass = new CallPass(body, plainAccesses);
    for (int i = 0; i < body.code.length; i++) {
      if (body.code[i] instanceof MethodInsnNode call) {
        String type = body.callee(i).jdkType();
        if (type != null) {
          pass.rewrite(i, call, type);
        } else if (!seedHash(body, call)
            && body.inProgram
            && call.getOpcode() == INVOKEINTERFACE
            && Scope.startsWithAny(call.owner, "org/w3c/", "org/xml/", "javax/")) {
          // Libraries use these packages too, so only the object can tell whether it is the JDK's.
          pass.hookUse(i, call, call.owner, -1);
        }
      } else if (body.inProgram
          && body.code[i] instanceof InvokeDynamicInsnNode dynamic
          && dynamic.bsm.getOwner().equals("java/lang/invoke/StringConcatFactory")) {
        pass.hookConcatenation(i, dynamic);
      }
    }
  }

  /** The least that a method needs, which makes it no larger. */
  static void substituteOnly(Body body) {
    for (int i = 0; i < body.code.length; i++) {
      if (body.code[i] instanceof MethodInsnNode call) {
        String type = body.callee(i).jdkType();
        Substitute substitute = type == null ? null : Substitute.of(type, call.name, call.desc);
        if (substitute != null) {
          body.replace(call, substitute.call());
        }
      }
    }
  }

  /** Whether this pass would change such a call. */
  static boolean hooks(String type, String method, String descriptor) {
    return JdkApi.mayBeShared(type)
        || JdkApi.mayHaveState(type)
        || JdkApi.isThread(type)
        || JdkApi.reaches(type, method) != null
        || JdkApi.readsClock(type, method, descriptor)
        || JdkApi.ordersThrough(type, method) != null
        || Substitute.of(type, method, descriptor) != null
        || Global.touchedBy(type, method) != null
        || method.equals("hashCode")
        || JdkApi.prints(method) && (type.equals(Code.OBJECT) || descriptor.contains(Code.REF));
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

  private void rewrite(int index, MethodInsnNode call, String type) {
    Global global = body.inProgram ? Global.touchedBy(type, call.name) : null;
    if (global != null) {
      body.before(call, new Code().push(global.ordinal()).hook(CallHooks.class, "global", "(I)V"));
    }
    if (seedHash(body, call) || body.inProgram && ReflectionPass.rewrite(body, index, call)) {
      return;
    }
    if (body.inProgram && Global.isOneSetting(type, call.name)) {
      int site = callSite(index, call, type);
      if (Sites.get(site).holder.isEmpty() || call.name.equals("<init>")) {
        Sites.get(site).holder = type.substring(type.lastIndexOf('/') + 1);
      }
      body.before(call, new Code().push(site).hook(CallHooks.class, "setting", "(I)V"));
    }
    String channel =
        body.inProgram
            ? JdkApi.ordersThrough(type, call.name)
            : JdkApi.ordersThrough(body.owner.name, type, call.name);
    if (channel != null) {
      hookOrder(body.site(index, Op.ORDER, type, channel, ""), call);
    }
    if (body.inProgram && JdkApi.readsClock(type, call.name, call.desc)) {
      int site = body.site(index, Op.TIME, type, call.name, call.desc);
      body.before(call, new Code().push(site).hook(ValueHooks.class, "beforeClock", "(I)V"));
    }
    if (body.inProgram && !type.equals("java/util/Objects")) {
      hookArguments(index, call, type);
    }
    ShowPass.hookTasks(body, call, type);
    Substitute substitute = Substitute.of(type, call.name, call.desc);
    if (substitute != null && !body.inProgram && !substitute.inJdk()) {
      substitute = null;
    }
    Op reached = substitute != null ? substitute.op() : JdkApi.reaches(type, call.name);
    if (reached == Op.TIME && !body.inProgram) {
      JdkPass.substitute(body, call);
      return;
    }
    if (reached != null) {
      int site = body.site(index, reached, type, call.name, call.desc);
      body.before(call, new Code().push(site).hook(Gate.class, "arm", "(I)V"));
    } else if (JdkApi.isThread(type) && call.name.equals("start") && call.desc.equals("()V")) {
      int site = body.site(index, Op.START);
      body.before(
          call,
          new Code()
              .op(DUP)
              .push(site)
              .hook(ThreadHooks.class, "beforeStart", "(" + Code.REF + "I)V"));
    } else if (body.inProgram && call.getOpcode() == INVOKESTATIC && JdkApi.isOpen(type)) {
      body.before(call, new Code().hook(CallHooks.class, "executorCall", "()V"));
    } else if (body.inProgram
        && call.owner.equals(Code.OBJECT)
        && call.name.equals("toString")
        && call.getOpcode() != INVOKESPECIAL) {
      body.before(call, printed(index, new Code().op(DUP)));
    } else if (isOnSharedObject(call, type)) {
      hookReceiver(index, call, type);
    } else if (body.inProgram
        && !type.equals("java/lang/StringBuilder")
        && call.getOpcode() != INVOKESTATIC
        && !call.name.equals("<init>")
        && JdkApi.mayHaveState(type)
        && !type.startsWith("java/util/concurrent/")) {
      hookUse(index, call, type, -1);
    }
    if (substitute != null) {
      body.replace(call, substitute.call());
    }
  }

  private void hookOrder(int site, MethodInsnNode call) {
    int kind =
        Scope.startsWithAny(call.name, "release", "store", "set")
            ? Op.RELEASES
            : Scope.startsWithAny(call.name, "acquire", "load", "getName", "getLevel")
                    || call.name.matches("get.*Handler")
                ? Op.ACQUIRES
                : Op.RELEASES + Op.ACQUIRES;
    body.before(call, new Code().push(kind).push(site).hook(AccessHooks.class, "order", "(II)V"));
    // Other threads may have run during the call, and so may the program's own code.
    body.after(call, new Code().push(kind).push(site).hook(AccessHooks.class, "order", "(II)V"));
  }

  private boolean isOnSharedObject(MethodInsnNode call, String type) {
    if (type.equals("java/lang/StringBuilder")) {
      return isSharedBuilder(call);
    }
    if (call.getOpcode() == INVOKESTATIC
        || call.name.equals("<init>")
        || type.endsWith("FieldUpdater")) {
      return false;
    }
    if (type.endsWith("ReadWriteLock") && call.name.endsWith("Lock")) {
      return false;
    }
    if (body.inProgram) {
      return JdkApi.mayBeShared(type);
    }
    // A pool's worker is a lock, and calls the methods that it inherits as one.
    boolean inheritedLock =
        type.endsWith("$Worker")
            && Scope.startsWithAny(
                call.name, "acquire", "release", "compareAndSetState", "setState", "getState");
    return inheritedLock
        || type.startsWith("java/util/concurrent/")
            && JdkApi.mayBeShared(type)
            && !JdkApi.isOpen(type);
  }

  private boolean isSharedBuilder(MethodInsnNode call) {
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
    }
    if (builders > 0) {
      builders -= leaves ? 1 : 0;
      return false;
    }
    return plainAccesses;
  }

  private int callSite(int index, MethodInsnNode call, String type) {
    int number =
        body.site(
            index, JdkApi.isQuery(call.name) ? Op.QUERY : Op.CALL, type, call.name, call.desc);
    CodeSite site = Sites.get(number);
    site.mutates = JdkApi.isMutator(call.name);
    site.special = call.getOpcode() == INVOKESPECIAL;
    site.plain = plainAccesses;
    return number;
  }

  private void hookReceiver(int index, MethodInsnNode call, String type) {
    int site = callSite(index, call, type);
    Code before = new Code();
    Body.Arguments arguments = body.stash(call, before);
    before.op(DUP);
    if (WeakPass.markAtomic(body, call, type, site)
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

  /**
   * Tells the agent of an object that is no operation's target: an argument, or with -1 the
   * receiver.
   */
  private void hookUse(int index, MethodInsnNode call, String type, int argument) {
    Code code = new Code();
    Body.Arguments arguments = body.stash(call, code);
    int site = body.site(index, Op.INNER_USE, type, call.name, call.desc);
    Sites.get(site).isOnArgument = argument >= 0;
    (argument < 0 ? code.op(DUP) : arguments.load(argument, code))
        .push(site)
        .hook(InsideHooks.class, "use", "(" + Code.REF + "I)V");
    body.before(call, arguments.release(code));
  }

  /** A concatenation calls {@code toString} from the JDK's code. */
  private void hookConcatenation(int index, InvokeDynamicInsnNode dynamic) {
    Type[] types = Type.getArgumentTypes(dynamic.desc);
    for (int i = 0; i < types.length; i++) {
      String type = types[i].getSort() == Type.OBJECT ? types[i].getInternalName() : "";
      if (type.equals(Code.OBJECT) || JdkApi.mayBeShared(type)) {
        Code code = new Code();
        Body.Arguments arguments = body.stash(dynamic.desc, code);
        body.before(dynamic, arguments.release(printed(index, arguments.load(i, code))));
      }
    }
  }

  /** Takes an object that is about to be turned into text, and may be one that threads share. */
  private Code printed(int index, Code into) {
    return into.push(body.site(index, Op.QUERY, Code.OBJECT, "toString", "()Ljava/lang/String;"))
        .hook(CallHooks.class, "printed", "(" + Code.REF + "I)V");
  }

  private void hookArguments(int index, MethodInsnNode call, String type) {
    Type[] types = call.desc.contains("Ljava/") ? Type.getArgumentTypes(call.desc) : new Type[0];
    for (int i = 0; i < types.length; i++) {
      if (JdkApi.looksInto(call.name, types[i])
          && !call.name.startsWith("unmodifiable")
          && !call.name.startsWith("synchronized")) {
        int site = callSite(index, call, type);
        Sites.get(site).isOnArgument = true;
        // list.addAll(other) changes its receiver; Collections.addAll(list) and drainTo(list) do
        // not.
        Sites.get(site).mutates &=
            i == 0 && (type.equals("java/util/Collections") || call.name.equals("drainTo"));
        Code code = new Code();
        Body.Arguments arguments = body.stash(call, code);
        arguments
            .load(i, code)
            .push(site)
            .hook(CallHooks.class, "argument", "(" + Code.REF + "I)V");
        body.before(call, arguments.release(code));
      } else if (types[i].getSort() == Type.OBJECT
              && isStateful(types[i].getInternalName(), type, call.name)
          || types[i].getDescriptor().equals("[" + Code.REF) && JdkApi.prints(call.name)) {
        hookUse(index, call, type, i);
      }
    }
  }

  private static boolean isStateful(String parameter, String type, String method) {
    if (parameter.equals(Code.OBJECT)) {
      return JdkApi.mayBeShared(type)
          && (method.equals("equals") || method.equals("append") || method.equals("insert"));
    }
    // The statistics of a stream are such consumers.
    if (parameter.matches("java/util/function/(Int|Long|Double)Consumer")) {
      return true;
    }
    return Scope.isJdk(parameter)
        && JdkApi.mayHaveState(parameter)
        && !parameter.startsWith("java/util/concurrent/")
        && !method.startsWith("unmodifiable")
        && !method.startsWith("synchronized");
  }
}
