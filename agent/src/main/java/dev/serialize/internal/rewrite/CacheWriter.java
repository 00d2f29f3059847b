package dev.serialize.internal.rewrite;

import static java.util.Objects.requireNonNull;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.model.Effect;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.objectweb.asm.Handle;

/**
 * Writes a {@link Template} for the {@link ClassCache}, as {@link CacheReader} reads it. The format
 * needs no version, since a file serves only the jar that wrote it.
 */
final class CacheWriter {
  /** Handlers know these by their identity. */
  static final List<Effect> EFFECTS = List.of(Effect.NONE, JdkCall.ANYTHING, JdkCall.UNKNOWN);

  private final Map<String, Integer> strings = new HashMap<>();
  private ByteBuffer out = ByteBuffer.allocate(1 << 12);

  private CacheWriter() {}

  /** Takes the checksums of the classes that the rewriter has looked at, by name. */
  static byte[] write(Template template, Shape shape, Map<String, Long> consulted) {
    CacheWriter writer = new CacheWriter();
    writer.put(consulted.size());
    for (Map.Entry<String, Long> entry : consulted.entrySet()) {
      writer.put(entry.getKey());
      writer.room(Long.BYTES).putLong(entry.getValue());
    }
    writer.put(template);
    writer.put(shape);
    return Arrays.copyOf(writer.out.array(), writer.out.position());
  }

  private void put(Template template) {
    put(template.base);
    put(template.classFile);
    put(template.classes);
    put(template.sites.size());
    for (CodeSite site : template.sites) {
      put(site);
    }
  }

  private void put(CodeSite site) {
    put(site.className);
    put(site.file);
    put(site.line);
    put(site.subject);
    room(Long.BYTES).putLong(site.key);
    put(site.op.ordinal());
    put(site.owner);
    put(site.descriptor);
    put(site.method);
    put(site.holder);
    put(site.trait.ordinal());
    put(site.mode == null ? 0 : site.mode.ordinal() + 1);
    put(site.effect);
    JdkCall call = site.call;
    put(call == null ? List.of() : List.of(call.type, call.method, call.descriptor));
    put(
        bits(
            site.isOnArgument,
            site.own,
            site.sound,
            site.updates,
            site.mayBeWeak,
            site.isOnlyExit,
            site.isOfGetter,
            site.opensAtOnce,
            site.mutates,
            site.special,
            site.plain,
            site.isHolderConstant,
            site.counts));
  }

  private static int bits(boolean... flags) {
    int bits = 0;
    for (int i = 0; i < flags.length; i++) {
      bits |= flags[i] ? 1 << i : 0;
    }
    return bits;
  }

  @SuppressWarnings("ReferenceEquality")
  private void put(Effect effect) {
    int known = 0;
    while (known < EFFECTS.size() && EFFECTS.get(known) != effect) {
      known++;
    }
    put(known);
    if (known == EFFECTS.size()) {
      put(effect.range().ordinal());
      put(bits(effect.writes()));
      put(effect.order().ordinal());
    }
  }

  /** Only what rewriting has added to it. */
  private void put(Shape shape) {
    put(bits(shape.isReset));
    put(new ArrayList<>(shape.polls));
    List<String> methods = new ArrayList<>(shape.countSlots.keySet());
    put(methods);
    for (String method : methods) {
      put(requireNonNull(shape.countSlots.get(method)).toByteArray());
    }
    List<String> callers = new ArrayList<>(shape.references.keySet());
    put(callers);
    for (String caller : callers) {
      Handle target = requireNonNull(shape.references.get(caller));
      put(target.getTag());
      put(target.getOwner());
      put(target.getName());
      put(target.getDesc());
      put(bits(target.isInterface()));
    }
  }

  private void put(List<String> texts) {
    put(texts.size());
    for (String text : texts) {
      put(text);
    }
  }

  /** A string is written once, and after that as its number. */
  private void put(String text) {
    Integer known = strings.putIfAbsent(text, strings.size());
    put(known == null ? strings.size() - 1 : known);
    if (known == null) {
      put(text.length());
      for (int i = 0; i < text.length(); i++) {
        put(text.charAt(i));
      }
    }
  }

  private void put(byte[] bytes) {
    put(bytes.length);
    room(bytes.length).put(bytes);
  }

  /** Seven bits to a byte, the lowest first. */
  private void put(int value) {
    int rest = value;
    for (; rest >>> 7 != 0; rest >>>= 7) {
      room(1).put((byte) (rest | 0x80));
    }
    room(1).put((byte) rest);
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out = ByteBuffer.allocate(2 * out.capacity() + bytes).put(out.flip());
    }
    return out;
  }
}
