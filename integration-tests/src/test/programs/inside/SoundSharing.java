// expect: pass
// with: jdk=open points=all races=fail
// varies: yes
import java.io.*;
import java.math.*;
import java.nio.*;
import java.nio.charset.*;
import java.security.*;
import java.text.*;
import java.time.*;
import java.time.format.*;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.regex.*;
import java.util.stream.*;

/** Objects that are confined, guarded, only read or thread-safe, with much first-use work beneath. */
public class SoundSharing {
  static final Pattern WORD = Pattern.compile("(?<word>\\p{L}+)");
  static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("EEE d MMM zzzz", Locale.GERMANY);

  public static void main(String[] args) throws Exception {
    Map<String, Integer> readOnly = new TreeMap<>(Map.of("a", 1, "b", 2));
    Map<Integer, List<Integer>> groups = new ConcurrentHashMap<>();
    List<String> guarded = Collections.synchronizedList(new ArrayList<>());
    Deque<Integer> deque = new ConcurrentLinkedDeque<>();
    Set<Integer> sorted = new ConcurrentSkipListSet<>(), copied = new CopyOnWriteArraySet<>();
    BlockingQueue<Integer> queue = new PriorityBlockingQueue<>(), transfers = new LinkedTransferQueue<>();
    LongAdder total = new LongAdder();
    DateFormat format = new SimpleDateFormat("EEEE zzzz G", Locale.JAPAN);
    NumberFormat money = NumberFormat.getCurrencyInstance(Locale.UK);
    MessageDigest digest = MessageDigest.getInstance("SHA-512");
    Locale locale = Locale.forLanguageTag("pt-BR");
    StringBuffer order = new StringBuffer();
    Both.run(i -> {
      StringBuilder own = new StringBuilder(readOnly.entrySet().toString()).append(locale.toLanguageTag());
      own.append(STAMP.format(Instant.EPOCH.atZone(ZoneId.of("Europe/Paris")).plusYears(80)));
      own.append(new Formatter(locale).format("%tB %,.2f", new Date(0), BigDecimal.TEN.pow(30)));
      own.append(Collator.getInstance(locale).compare("a", "B")).append(new Scanner("1 2").nextInt());
      Matcher word = WORD.matcher(own);
      assert word.find() && word.group("word").equals("a");
      ByteBuffer bytes = StandardCharsets.UTF_16.newEncoder().encode(CharBuffer.wrap(own));
      synchronized (digest) { digest.update(bytes); digest.digest(); }
      synchronized (format) { format.parse(format.format(new Date(i))); money.format(i); }
      groups.compute(i, (key, list) -> list == null ? new ArrayList<>(List.of(1)) : grown(list));
      guarded.addAll(List.of("x", "y"));
      synchronized (guarded) { for (String text : guarded) total.add(text.length()); }
      deque.addFirst(i);
      sorted.add(deque.removeLast());
      copied.addAll(sorted);
      queue.addAll(List.of(1, 2));
      transfers.put(queue.take());
      total.add(transfers.take() + sorted.stream().collect(Collectors.toList()).size());
      new ObjectOutputStream(new ByteArrayOutputStream()).writeObject(new ArrayList<>(List.of(i, Locale.JAPAN)));
      order.append(Thread.currentThread().getName().charAt(0));
    });
    assert guarded.size() == 8 && queue.size() == 4 && groups.get(0).size() == 2 && deque.isEmpty();
    System.out.println(order + " " + total);
  }

  static List<Integer> grown(List<Integer> list) { list.add(1); return list; }
}
