package dev.serialize.internal.jdk;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PRIVATE;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ACC_STATIC;
import static org.objectweb.asm.Opcodes.ACC_SYNCHRONIZED;
import static org.objectweb.asm.Opcodes.ACC_VOLATILE;
import static org.objectweb.asm.Opcodes.ACONST_NULL;
import static org.objectweb.asm.Opcodes.IALOAD;
import static org.objectweb.asm.Opcodes.IASTORE;
import static org.objectweb.asm.Opcodes.INVOKEDYNAMIC;
import static org.objectweb.asm.Opcodes.INVOKESPECIAL;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.objectweb.asm.Opcodes.MONITORENTER;
import static org.objectweb.asm.Opcodes.PUTFIELD;
import static org.objectweb.asm.Opcodes.SALOAD;
import static org.objectweb.asm.Opcodes.SASTORE;

import dev.serialize.internal.model.Effect;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.FieldNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;

/**
 * What the code of one JDK class does with its fields, and whether it locks. Read from its class
 * file.
 */
public final class JdkFields {
  /** How a field is used once its object has been constructed. */
  public enum Use {
    /** It keeps its value. */
    STABLE,
    /**
     * It is set when it is first needed, or is volatile: a cache, which objects that last have too.
     */
    CACHE,
    STATE
  }

  private static final Map<String, JdkFields> KNOWN = new ConcurrentHashMap<>();
  private static final Set<String> CONSTRUCTING =
      Set.of("<init>", "clone", "readObject", "readObjectNoData", "readExternal");

  /** Its instance fields. */
  public final Map<String, Use> uses = new LinkedHashMap<>();

  public final Map<String, String> descriptors = new HashMap<>();

  /** Whether one of its public instance methods takes a monitor or a lock. */
  public final boolean locks;

  public final String name;
  public final List<String> nestMembers;

  /** By name and descriptor: the instance methods. One that calls anything has no effect here. */
  private final Map<String, Optional<Effect>> methods = new HashMap<>();

  private boolean hasVolatile;

  /** Whether its own {@code hashCode} may ask for the object's identity hash. */
  private boolean hashesByIdentity;

  /** The JDK's internal classes on whose objects its instance methods make calls. */
  private final Set<String> delegates = new HashSet<>();

  private final @Nullable String superName;

  private JdkFields(String name) {
    this.name = name;
    ClassNode node = read(name);
    superName = node.superName;
    nestMembers = node.nestMembers == null ? List.of() : node.nestMembers;
    boolean concurrent = name.startsWith("java/util/concurrent/");
    Map<String, Use> written = new HashMap<>();
    if (!concurrent) {
      noteWrites(node, written);
      if (node.nestHostClass != null && hasOpenField(node)) {
        noteWrites(read(node.nestHostClass), written);
      }
    }
    for (FieldNode field : node.fields) {
      if ((field.access & ACC_STATIC) == 0) {
        uses.put(field.name, useOf(field, written.get(field.name), concurrent));
        descriptors.put(field.name, field.desc);
        hasVolatile |= (field.access & ACC_VOLATILE) != 0;
      }
    }
    for (MethodNode method : node.methods) {
      methods.put(method.name + method.desc, Optional.ofNullable(leafEffect(node, method)));
      noteDelegates(method);
      hashesByIdentity |= method.name.equals("hashCode") && usesIdentity(method);
    }
    locks = !concurrent && locks(node);
  }

  /** Takes an internal name. */
  public static JdkFields of(String name) {
    JdkFields known = KNOWN.get(name);
    if (known == null) {
      known = new JdkFields(name);
      KNOWN.put(name, known);
    }
    return known;
  }

  private static boolean usesIdentity(MethodNode method) {
    boolean uses = method.instructions.size() == 0;
    for (AbstractInsnNode insn : method.instructions) {
      uses |=
          insn instanceof MethodInsnNode call
              && (call.name.equals("identityHashCode")
                  || call.name.equals("hashCode") && call.getOpcode() == INVOKESPECIAL);
    }
    return uses;
  }

  /** Whether {@code hashCode} does without the identity hash of such an object. */
  public boolean hashesByValue() {
    return methods.containsKey("hashCode()I")
        ? !hashesByIdentity
        : superName != null && of(superName).hashesByValue();
  }

  private void noteDelegates(MethodNode method) {
    if ((method.access & (ACC_STATIC | ACC_PUBLIC)) == ACC_PUBLIC) {
      for (AbstractInsnNode insn : method.instructions) {
        if (insn instanceof MethodInsnNode call
            && call.getOpcode() == INVOKEVIRTUAL
            && call.owner.startsWith("jdk/internal/")
            && JdkTypes.of(call.owner) == Nature.SERVICE) {
          delegates.add(call.owner);
        }
      }
    }
  }

  /**
   * Whether it, a superclass or a class that does its work has a volatile field or takes a lock.
   */
  boolean synchronizes() {
    for (String delegate : delegates) {
      if (of(delegate).locks || of(delegate).hasVolatile) {
        return true;
      }
    }
    return locks || hasVolatile || superName != null && of(superName).synchronizes();
  }

  /** Whether its methods have objects of that internal class do their work. */
  public boolean delegatesTo(String type) {
    return delegates.contains(type);
  }

  /** What a method does to its object, if it calls nothing and uses no other; otherwise null. */
  @Nullable Effect effectOfLeaf(String method) {
    Optional<Effect> own = methods.get(method);
    return own != null
        ? own.orElse(null)
        : superName == null ? null : of(superName).effectOfLeaf(method);
  }

  private static @Nullable Effect leafEffect(ClassNode owner, MethodNode method) {
    boolean isMutable = false;
    boolean writes = false;
    boolean orders = takesLock(method);
    for (AbstractInsnNode insn : method.instructions) {
      int opcode = insn.getOpcode();
      int access = insn instanceof FieldInsnNode field ? accessOf(owner, field) : ACC_FINAL;
      if (access < 0 || opcode >= INVOKEVIRTUAL && opcode <= INVOKEDYNAMIC) {
        return null;
      }
      writes |= opcode == PUTFIELD || opcode >= IASTORE && opcode <= SASTORE;
      isMutable |= (access & ACC_FINAL) == 0 || opcode >= IALOAD && opcode <= SALOAD;
      orders |= (access & ACC_VOLATILE) != 0;
    }
    if (method.instructions.size() == 0) {
      return null;
    }
    return orders
        ? Effect.synchronizing(Effect.Range.OPERANDS, writes)
        : isMutable || writes ? Effect.plain(writes) : Effect.NONE;
  }

  /** The modifiers of an instance field that the class itself declares; for any other field, -1. */
  private static int accessOf(ClassNode owner, FieldInsnNode use) {
    for (FieldNode field : owner.fields) {
      if (use.owner.equals(owner.name)
          && use.name.equals(field.name)
          && (field.access & ACC_STATIC) == 0) {
        return field.access;
      }
    }
    return -1;
  }

  /** The class, from this one upwards, that declares the instance field; or null. */
  public @Nullable JdkFields declarerOf(String field) {
    return uses.containsKey(field)
        ? this
        : superName == null ? null : of(superName).declarerOf(field);
  }

  /**
   * A concurrent class writes through handles, which no instruction shows. Other classes may write
   * a field that is not private.
   */
  private static Use useOf(FieldNode field, @Nullable Use written, boolean concurrent) {
    if ((field.access & ACC_FINAL) != 0) {
      return Use.STABLE;
    }
    if (concurrent) {
      return Use.STATE;
    }
    return (field.access & ACC_VOLATILE) != 0
        ? Use.CACHE
        : written != null ? written : (field.access & ACC_PRIVATE) != 0 ? Use.STABLE : Use.STATE;
  }

  private static boolean hasOpenField(ClassNode node) {
    for (FieldNode field : node.fields) {
      if ((field.access & (ACC_STATIC | ACC_FINAL)) == 0) {
        return true;
      }
    }
    return false;
  }

  private void noteWrites(ClassNode writer, Map<String, Use> written) {
    Set<String> cleared = new HashSet<>();
    for (MethodNode method : writer.methods) {
      if (CONSTRUCTING.contains(method.name)) {
        continue;
      }
      for (AbstractInsnNode insn : method.instructions) {
        if (insn instanceof FieldInsnNode write
            && write.getOpcode() == PUTFIELD
            && write.owner.equals(name)
            && written.get(write.name) != Use.STATE) {
          AbstractInsnNode value = LazyFields.previous(write);
          if (value != null && value.getOpcode() == ACONST_NULL) {
            cleared.add(write.name);
          } else {
            written.put(
                write.name,
                !write.desc.equals("Z") && LazyFields.isGuarded(method, write)
                    ? Use.CACHE
                    : Use.STATE);
          }
        }
      }
    }
    for (String field : cleared) {
      written.putIfAbsent(field, Use.STATE);
    }
  }

  private static boolean locks(ClassNode node) {
    for (MethodNode method : node.methods) {
      if ((method.access & (ACC_PUBLIC | ACC_STATIC)) == ACC_PUBLIC && takesLock(method)) {
        return true;
      }
    }
    return false;
  }

  public static boolean takesLock(MethodNode method) {
    for (AbstractInsnNode insn : method.instructions) {
      if (insn.getOpcode() == MONITORENTER
          || insn instanceof MethodInsnNode call && call.name.equals("lock")) {
        return true;
      }
    }
    return (method.access & ACC_SYNCHRONIZED) != 0;
  }

  private static ClassNode read(String name) {
    ClassNode node = new ClassNode();
    try (InputStream in =
        JdkTypes.classFile(name + ".class", ClassLoader.getPlatformClassLoader())) {
      // A class that the JDK has generated has no class file, and nothing to open.
      if (in != null) {
        new ClassReader(in.readAllBytes())
            .accept(node, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return node;
  }
}
