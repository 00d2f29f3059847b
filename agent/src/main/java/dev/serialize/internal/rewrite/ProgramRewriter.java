package dev.serialize.internal.rewrite;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.objectweb.asm.Opcodes.ACC_ENUM;
import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_SYNTHETIC;
import static org.objectweb.asm.Opcodes.ASM9;

import dev.serialize.internal.bridge.StackRoom;
import dev.serialize.internal.bridge.ThreadHooks;
import dev.serialize.internal.bridge.Traces;
import dev.serialize.internal.model.Rng;
import dev.serialize.internal.model.Rules;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.MethodTooLargeException;
import org.objectweb.asm.commons.SerialVersionUIDAdder;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodNode;

/** Rewrites one class of the program or of its libraries. The order of the passes is here. */
final class ProgramRewriter {
  private final byte[] original;
  private final Shapes shapes;
  private final Scope scope;
  private final Limits limits;
  private final boolean own;

  /** By name and descriptor: how many kinds of hook a method must do without, to fit in 64 KB. */
  private final Map<String, Integer> cuts = new HashMap<>();

  private ProgramRewriter(byte[] original, Shapes shapes, Scope scope, Limits limits, boolean own) {
    this.own = own;
    this.original = original;
    this.shapes = shapes;
    this.scope = scope;
    this.limits = limits;
  }

  /** Takes whether the class is one of the user's own. */
  static byte[] rewrite(
      byte[] classFile,
      ClassLoader loader,
      Scope scope,
      Limits limits,
      boolean own,
      @Nullable ClassCache cache) {
    ProgramRewriter rewriter =
        new ProgramRewriter(classFile, Shapes.of(loader, scope), scope, limits, own);
    Shape shape = rewriter.shapes.defining(classFile);
    // The same class has other sites under other options, as two tests of one JVM may have them.
    String variant = shape.name + own + scope.key();
    String environment = cache == null ? null : cache.environment();
    Template template =
        cache == null || environment == null
            ? rewriter.rewrite(shape)
            : rewriter.rewriteOnce(shape, cache, variant + environment);
    byte[] linked = template.link(new Sites(variant, classFile), rewriter.shapes);
    rewriter.shapes.rewritten(shape);
    return linked;
  }

  /** Takes all that the result depends on, other than class files. */
  private Template rewriteOnce(Shape shape, ClassCache cache, String circumstances) {
    long key = Rng.mix(Checksum.of(original), Checksum.of(circumstances.getBytes(UTF_8)));
    ByteBuffer stored = cache.read(key);
    CacheReader reader = stored == null ? null : new CacheReader(stored);
    if (reader != null && reader.fits(shapes)) {
      Template template = reader.template();
      reader.complete(shape);
      return template;
    }
    int notes = limits.notes();
    Map<String, Long> consulted = new HashMap<>(Map.of(shape.name, shape.checksum));
    Template template;
    shapes.beginNoting(consulted);
    try {
      template = rewrite(shape);
    } finally {
      shapes.endNoting(consulted);
    }
    // What rewriting could not do must be said again in the next JVM.
    if (limits.notes() == notes) {
      cache.write(key, CacheWriter.write(template, shape, consulted));
    }
    return template;
  }

  private Template rewrite(Shape shape) {
    ClassReader reader = new ClassReader(original);
    while (true) {
      ClassNode node = OldCode.read(reader);
      Template template = Template.of(original, reader);
      rewriteClass(node, shape, template);
      try {
        template.classFile = OldCode.write(reader, node);
        return template;
      } catch (MethodTooLargeException e) {
        cut(node, e);
      }
    }
  }

  private void cut(ClassNode node, MethodTooLargeException tooLarge) {
    String method = tooLarge.getMethodName() + tooLarge.getDescriptor();
    int cut = cuts.getOrDefault(method, 0) + 1;
    if (cut > 2) {
      throw tooLarge;
    }
    cuts.put(method, cut);
    if (!tooLarge.getMethodName().equals(Traces.INITIALIZER)) {
      String lost =
          cut == 1 ? "plain accesses or opaque calls" : "plain accesses or calls on JDK objects";
      limits.reduced(
          node.name.replace('/', '.')
              + "."
              + tooLarge.getMethodName()
              + " is too large for switch points at "
              + lost);
    }
  }

  private void rewriteClass(ClassNode node, Shape shape, Template sites) {
    boolean guarded = shapes.needsGuard(node.name);
    List<MethodNode> inherited = InheritedPass.overrides(node, shapes, limits);
    keepSerialVersion(node, shape, guarded || !inherited.isEmpty());
    node.methods.addAll(inherited);
    boolean moved = guarded && StaticsPass.moveInitializer(node, shape);
    if (guarded && !moved) {
      limits.needNewLoader(
          "the initializer of the old interface "
              + node.name.replace('/', '.')
              + " cannot run twice");
    }
    ReferencePass.apply(node, shapes, scope);
    for (MethodNode method : node.methods) {
      // An initializer that was left where it is only makes constants, once in a JVM. So it must
      // take no step, which later runs would lack.
      if (method.instructions.size() > 0
          && !method.name.equals("<clinit>")
          && (guarded || !Shape.makesEnumConstants(node, method))
          && !Shape.isCoverage(method.name)) {
        rewriteMethod(new Body(node, method, shapes, scope, sites, true));
      }
    }
    shape.isReset = moved;
    if (moved) {
      StaticsPass.finish(node, shape, sites.classNumber(shapes, node.name));
    }
  }

  private void rewriteMethod(Body body) {
    String name = body.method.name;
    int cut = cuts.getOrDefault(name + body.method.desc, 0);
    boolean initializer = name.equals(Traces.INITIALIZER);
    boolean plain = cut == 0 && (own || !initializer) && scope.hooksPlainAccesses(body.owner.name);
    boolean handles = body.is(ACC_SYNCHRONIZED) || !body.method.tryCatchBlocks.isEmpty();
    body.own = own;
    body.weak =
        plain && (scope.memory() == Rules.Memory.WEAK || own && scope.memory() == Rules.Memory.OWN);
    if (own && plain) {
      body.sound = SoundWrites.of(body);
    }
    if (StaticsPass.cachesEnumConstants(body)) {
      limits.needNewLoader(
          "a switch in "
              + body.owner.name.replace('/', '.')
              + " keeps the constants of an enum that has state");
    }
    // These passes add code around instructions, so they come before those that replace some.
    MonitorPass.hookHandlers(body);
    if (!initializer || cut == 0) {
      LoopPass.apply(body);
    }
    if (scope.allocations() && cut == 0) {
      AllocationPass.apply(body);
    }
    PurityPass.apply(body, cut == 0);
    if (cut == 0) {
      CoroutinePass.hookCalls(body);
    }
    // A class is initialized before the access to its field is a switch point.
    StaticsPass.guardUses(body);
    AccessPass.apply(body, plain);
    if (cut == 0 && scope.includes(body.owner.name)) {
      FinalFieldPass.apply(body);
    }
    if (cut < 2) {
      CallPass.apply(body, plain, cut == 0 ? new OpaquePass(body) : null);
    } else {
      CallPass.substituteOnly(body);
    }
    // Each of these goes in front of the one before it.
    MonitorPass.apply(body);
    LoaderPatches.hookEntry(body);
    CoroutinePass.hookEntry(body);
    if (handles && cut < 2) {
      body.atStart(new Code().hook(StackRoom.class, "forHandlers", "()V"));
    }
    StaticsPass.guardEntry(body);
    if (name.equals("run")
        && body.method.desc.equals("()V")
        && !body.is(ACC_STATIC)
        && !Code.OBJECT.equals(body.owner.superName)) {
      body.returnIf(new Code().hook(ThreadHooks.class, "adopt", "()Z"));
    }
  }

  /**
   * The default serial version depends on modifiers that we change, so it is written down first.
   */
  private void keepSerialVersion(ClassNode node, Shape shape, boolean hasNewMembers) {
    boolean changes = hasNewMembers;
    for (MethodNode method : node.methods) {
      changes |= (method.access & ACC_SYNCHRONIZED) != 0;
    }
    boolean exempt =
        shape.isInterface()
            || (node.access & ACC_ENUM) != 0
            || "java/lang/Record".equals(node.superName)
            || shape.fields.containsKey("serialVersionUID");
    if (changes && !exempt && shapes.isSerializable(node.name)) {
      ClassVisitor adder =
          new SerialVersionUIDAdder(ASM9, null) {
            @Override
            protected void addSVUID(long version) {
              node.fields.add(
                  new FieldNode(
                      ACC_PRIVATE | ACC_STATIC | ACC_FINAL | ACC_SYNTHETIC,
                      "serialVersionUID",
                      "J",
                      null,
                      version));
            }
          };
      new ClassReader(original).accept(adder, ClassReader.SKIP_CODE);
    }
  }
}
