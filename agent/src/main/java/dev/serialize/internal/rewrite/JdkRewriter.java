package dev.serialize.internal.rewrite;

import static org.objectweb.asm.Opcodes.ACC_ABSTRACT;
import static org.objectweb.asm.Opcodes.ACC_NATIVE;
import static org.objectweb.asm.Opcodes.ASM9;

import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.jdk.JdkName;
import dev.serialize.internal.jdk.JdkTypes;
import dev.serialize.internal.jdk.SystemCall;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * Rewrites one class of the JDK. Those that run tasks get switch points like the program's. The
 * rest get none, because much of their work is done once in a JVM and would make the first run
 * differ from the others; they only tell the model of monitors, blocking, clocks and hashes.
 */
final class JdkRewriter {
  /** Exceptions to {@link #LEFT_ALONE}. */
  private static final String[] NEEDED = {
    "java/lang/ProcessImpl",
    "java/lang/StringBuffer",
    "java/util/zip/GZIPOutputStream",
    "java/util/zip/ZipOutputStream",
    JdkName.BOUND_VIRTUAL_THREAD.owner(),
    JdkName.THREAD_FLOCK.owner(),
    JdkName.STABLE_VALUE.owner(),
    "jdk/internal/net/http/",
    "jdk/internal/random/",
    "jdk/internal/util/ArraysSupport",
    "sun/net/httpserver/",
    "sun/net/www/http/",
    "sun/nio/ch/",
    "sun/nio/cs/Stream",
    "sun/util/locale/provider/CalendarProviderImpl"
  };

  /** The JVM's own machinery, and code that never calls back or blocks while it holds a monitor. */
  private static final String[] LEFT_ALONE = {
    "com/sun/",
    "java/io/ByteArray",
    "java/io/File",
    "java/io/ExpiringCache",
    "java/lang/",
    "java/net/URL",
    "java/nio/charset/",
    "java/nio/file/",
    "java/security/",
    "java/util/jar/",
    "java/util/regex/",
    "java/util/zip/",
    "javax/crypto/",
    "javax/lang/",
    "javax/management/",
    "javax/tools/",
    "jdk/internal/",
    "sun/"
  };

  /** Only the hashes that these ask for matter. */
  private static final Set<String> HASHING =
      Set.of(Code.OBJECT, "java/lang/Enum", "java/lang/invoke/MethodType");

  private JdkRewriter() {}

  static boolean isCandidate(String name) {
    return getsHooks(name) || SystemCall.mayBeMadeBy(name);
  }

  /** Other than those at its system calls. */
  private static boolean getsHooks(String name) {
    return JdkPatches.hasAny(name) || HASHING.contains(name) || !isLeftAlone(name);
  }

  /** Whether the class gets its patches, if it has any, and nothing else. */
  private static boolean isLeftAlone(String name) {
    return Scope.startsWithAny(name, LEFT_ALONE) && !Scope.startsWithAny(name, NEEDED);
  }

  /** A quick look at a candidate, which spares most classes from being parsed. */
  static boolean mayNeedRewriting(String name, byte[] classFile) {
    return JdkPatches.hasAny(name)
        || JdkTypes.runsTasks(name)
        || SystemCall.mayBeMadeBy(name)
        || new JdkScan(classFile, new ClassReader(classFile)).findsAnything();
  }

  /** Returns null if nothing had to change. */
  static byte @Nullable [] rewrite(String name, byte[] classFile, Scope scope) {
    if (!SystemCall.mayBeMadeBy(name)) {
      return hook(name, classFile, scope);
    }
    byte[] source = SystemCallPass.rewrite(name, classFile);
    byte[] hooked = getsHooks(name) ? hook(name, source, scope) : null;
    return hooked != null || source == classFile ? hooked : source;
  }

  private static byte @Nullable [] hook(String name, byte[] classFile, Scope scope) {

    ClassReader reader = new ClassReader(classFile);
    JdkScan scan = new JdkScan(classFile, reader);
    boolean open = JdkTypes.runsTasks(name);
    if (!open && !JdkPatches.hasAny(name) && !scan.findsAnything()) {
      return null;
    }
    boolean patchedOnly = JdkPatches.hasAny(name) && isLeftAlone(name);
    boolean everyMethod = open || name.startsWith("sun/nio/ch/") || JdkTypes.isThread(name);
    ClassWriter writer = new ClassWriter(reader, 0);
    ClassNode header = new ClassNode();
    Shapes shapes = Shapes.of(ClassLoader.getPlatformClassLoader(), scope);
    Sites sites = new Sites(name, classFile);
    boolean waits = scan.waits();
    reader.accept(
        new ClassVisitor(ASM9, writer) {
          @Override
          public void visit(
              int version,
              int access,
              String type,
              String signature,
              String superName,
              String[] interfaces) {
            header.visit(version, access, type, signature, superName, interfaces);
            super.visit(version, access, type, signature, superName, interfaces);
          }

          @Override
          public void visitSource(String source, String debug) {
            header.sourceFile = source;
            super.visitSource(source, debug);
          }

          @Override
          public MethodVisitor visitMethod(
              int access, String method, String descriptor, String signature, String[] exceptions) {
            MethodVisitor out =
                super.visitMethod(access, method, descriptor, signature, exceptions);
            boolean wanted =
                JdkPatches.of(name, method) != null
                    || !patchedOnly
                        && (everyMethod
                            || method.equals("<clinit>")
                            || method.equals("run")
                            || scan.findsIn(method, descriptor));
            if (!wanted || (access & (ACC_NATIVE | ACC_ABSTRACT)) != 0) {
              return out; // ASM then copies the method without parsing it.
            }
            return new MethodNode(ASM9, access, method, descriptor, signature, exceptions) {
              @Override
              public void visitEnd() {
                rewriteMethod(new Body(header, this, shapes, scope, sites, false), open, waits);
                OldCode.makeRoom(this);
                accept(out);
              }
            };
          }
        },
        0);
    return writer.toByteArray();
  }

  private static void rewriteMethod(Body body, boolean open, boolean waits) {
    String type = body.owner.name;
    if (JdkPatches.hasAny(type) && isLeftAlone(type)) {
      JdkPatches.apply(body);
    } else if (body.method.name.equals("<clinit>")) {
      JdkPass.calls(body);
      JdkPatches.quiet(body);
    } else if (HASHING.contains(type)) {
      if (!body.method.name.equals("wait")) {
        JdkPass.calls(body);
      }
    } else {
      if (open) {
        MonitorPass.hookHandlers(body);
        AccessPass.apply(body, false);
        if (body.scope.allocations()) {
          AllocationPass.apply(body);
        }
      }
      JdkPass.values(body);
      if (open) {
        CallPass.apply(body, false, null);
      } else {
        JdkPass.calls(body);
      }
      JdkPatches.apply(body);
      JdkMonitorPass.blocks(body, open, waits);
      JdkMonitorPass.method(body, open, true);
      if (body.method.name.equals("run")
          && body.method.desc.equals("()V")
          && JdkTypes.isThread(String.valueOf(body.owner.superName))) {
        body.returnIf(new Code().hook(ThreadHooks.class, "adopt", "()Z"));
      }
    }
  }
}
