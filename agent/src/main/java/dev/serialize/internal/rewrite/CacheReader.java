package dev.serialize.internal.rewrite;

import dev.serialize.internal.jdk.JdkCall;
import dev.serialize.internal.model.AccessMode;
import dev.serialize.internal.model.Effect;
import dev.serialize.internal.model.Op;
import dev.serialize.internal.model.Order;
import dev.serialize.internal.model.Site;
import dev.serialize.internal.model.Trait;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.objectweb.asm.Handle;

/** Reads what {@link CacheWriter} has written. The methods must be called in their order. */
final class CacheReader {
  private static final Op[] OPS = Op.values();
  private static final Trait[] TRAITS = Trait.values();
  private static final AccessMode[] MODES = AccessMode.values();

  private final ByteBuffer in;
  private final List<String> strings = new ArrayList<>();
  private int flags;

  CacheReader(ByteBuffer in) {
    this.in = in;
  }

  /** Whether each class that the rewriter looked at is still the same. */
  boolean fits(Shapes shapes) {
    for (int i = number(); i > 0; i--) {
      if (shapes.checksum(text()) != in.getLong()) {
        return false;
      }
    }
    return true;
  }

  Template template() {
    Template template = new Template(number());
    template.classFile = bytes();
    template.classes.addAll(texts());
    for (int i = number(); i > 0; i--) {
      template.add(site());
    }
    return template;
  }

  private CodeSite site() {
    Site place = new Site(text(), text(), number(), text(), in.getLong(), true);
    CodeSite site = new CodeSite(place, OPS[number()], text(), text());
    site.method = text();
    site.holder = text();
    site.trait = TRAITS[number()];
    int mode = number();
    site.mode = mode == 0 ? null : MODES[mode - 1];
    site.effect = effect();
    site.call = number() == 0 ? null : JdkCall.of(text(), text(), text());
    flags = number();
    site.isOnArgument = flag();
    site.own = flag();
    site.sound = flag();
    site.updates = flag();
    site.mayBeWeak = flag();
    site.isOnlyExit = flag();
    site.isOfGetter = flag();
    site.opensAtOnce = flag();
    site.mutates = flag();
    site.special = flag();
    site.plain = flag();
    site.isHolderConstant = flag();
    site.counts = flag();
    return site;
  }

  private boolean flag() {
    boolean flag = (flags & 1) != 0;
    flags >>= 1;
    return flag;
  }

  private Effect effect() {
    int known = number();
    return known < CacheWriter.EFFECTS.size()
        ? CacheWriter.EFFECTS.get(known)
        : new Effect(Effect.Range.values()[number()], number() != 0, Order.values()[number()]);
  }

  /** Adds to the shape what rewriting would have. */
  void complete(Shape shape) {
    shape.isReset = number() != 0;
    shape.polls.addAll(texts());
    for (String method : texts()) {
      shape.countSlots.put(method, BitSet.valueOf(bytes()));
    }
    for (String caller : texts()) {
      shape.references.put(caller, new Handle(number(), text(), text(), text(), number() != 0));
    }
  }

  private List<String> texts() {
    List<String> texts = new ArrayList<>();
    for (int i = number(); i > 0; i--) {
      texts.add(text());
    }
    return texts;
  }

  private String text() {
    int index = number();
    if (index == strings.size()) {
      char[] text = new char[number()];
      for (int i = 0; i < text.length; i++) {
        text[i] = (char) number();
      }
      strings.add(new String(text));
    }
    return strings.get(index);
  }

  private byte[] bytes() {
    byte[] bytes = new byte[number()];
    in.get(bytes);
    return bytes;
  }

  private int number() {
    int value = 0;
    for (int shift = 0; ; shift += 7) {
      byte next = in.get();
      value |= (next & 0x7f) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }
}
