package dev.tipjar.inference.speculation.interpreter;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;

/** Methods that put real JDK code and javac's idioms to work. Each depends only on its seed. */
public final class JdkWorkouts {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle INTS = MethodHandles.arrayElementVarHandle(int[].class);
  private static final Function<Long, Integer> EXISTING = Long::intValue;
  private static final ByteBuffer REAL_DIRECT =
      ByteBuffer.allocateDirect(1000).putLong(600, 0x1122334455667788L).slice(500, 400);
  private static final ThreadLocal<String> LOCAL = new ThreadLocal<>();

  private JdkWorkouts() {}

  record Point(int x, double y, String name) {}

  interface Shape {
    default String describe() {
      return "shape";
    }
  }

  interface Round extends Shape {
    @Override
    default String describe() {
      return "round " + Shape.super.describe();
    }
  }

  static class Circle implements Shape, Round, Cloneable {
    long radius;

    Circle copy() throws CloneNotSupportedException {
      return (Circle) clone();
    }
  }

  public static String collections(long seed) {
    Random random = new Random(seed);
    Map<Integer, String> hashed = new HashMap<>();
    Map<String, Integer> concurrent = new ConcurrentHashMap<>();
    for (int i = 0; i < 200; i++) {
      hashed.merge(random.nextInt(80), "n" + i, String::concat);
      concurrent.merge("k" + random.nextInt(40), 1, Integer::sum);
    }
    return new TreeMap<>(hashed).headMap(9)
        + " "
        + concurrent
        + new ArrayDeque<>(hashed.keySet()).peekLast();
  }

  public static long sorting(long seed) {
    long[] numbers = new SplittableRandom(seed).longs(700).toArray();
    Arrays.sort(numbers);
    System.arraycopy(numbers, 3, numbers, 140, 400);
    System.arraycopy(numbers, 200, numbers, 71, 450);
    return Arrays.hashCode(numbers) + Arrays.mismatch(numbers, Arrays.copyOf(numbers, 333));
  }

  public static String streams(long seed) {
    return LongStream.range(seed, seed + 50)
        .boxed()
        .map(EXISTING)
        .filter(n -> n % 3 != 0)
        .sorted(Comparator.reverseOrder())
        .collect(Collectors.groupingBy(n -> n & 3, TreeMap::new, Collectors.counting()))
        .toString();
  }

  public static String text(long seed) {
    String line =
        String.format(Locale.ROOT, "%08x|%-5s|%d", seed, "\u20ac", seed * 77)
            + (char) ('a' + seed % 26)
            + 1.5f * seed;
    byte[] encoded = Base64.getEncoder().encode(line.getBytes(StandardCharsets.UTF_8));
    return Pattern.compile("[0-9]+").matcher(line).replaceAll("#")
        + new String(encoded, StandardCharsets.US_ASCII).toLowerCase(Locale.ROOT);
  }

  public static String numbers(long seed) {
    BigInteger big = BigInteger.valueOf(seed).pow(9).mod(BigInteger.TEN.pow(30));
    return new BigDecimal(big, 4).toPlainString()
        + " "
        + (Math.sqrt(seed) + StrictMath.log(seed + 1.0))
        + LocalDate.ofEpochDay(seed).plusMonths(7);
  }

  public static long buffers(long seed) {
    ByteBuffer heap = ByteBuffer.allocate(600).order(ByteOrder.LITTLE_ENDIAN);
    ByteBuffer direct = ByteBuffer.allocateDirect(600);
    heap.putLong(123, seed * 0x0101_0101_0101L).putShort(1, (short) seed).putDouble(300, seed);
    direct.put(heap).flip();
    int[] ints = new int[100];
    direct.order(ByteOrder.LITTLE_ENDIAN).asIntBuffer().get(ints);
    CRC32C crc = new CRC32C();
    crc.update(heap.array());
    return Arrays.hashCode(ints) + direct.getInt(125) + crc.getValue() + REAL_DIRECT.getLong(100);
  }

  public static long atomics(long seed) {
    byte[] bytes = new byte[20];
    int[] ints = {1, 2, 3};
    LONGS.set(bytes, 3, seed << 20);
    AtomicLong counter = new AtomicLong(seed);
    AtomicBoolean flag = new AtomicBoolean();
    boolean swapped =
        INTS.compareAndSet(ints, 1, 2, 9)
            && flag.compareAndSet(false, true)
            && !flag.compareAndSet(false, true);
    return (long) LONGS.get(bytes, 4)
        + counter.addAndGet(5)
        + (int) INTS.getAndAdd(ints, 1, 1)
        + ints[1]
        + (swapped ? 7 : 0);
  }

  public static String objects(long seed) throws CloneNotSupportedException {
    Circle circle = new Circle();
    circle.radius = seed;
    Point point = new Point((int) seed, 0.5, "p");
    Supplier<List<String>> factory = ArrayList::new;
    LOCAL.set("local" + seed);
    return circle.describe()
        + circle.copy().radius
        + point.hashCode()
        + point.equals(new Point(3, 0.5, "p"))
        + factory.get()
        + TimeUnit.values()[(int) (seed % 7)]
        + LOCAL.get()
        + circle.getClass().getName();
  }

  public static String exceptions(long seed) {
    StringBuilder log = new StringBuilder();
    try {
      try {
        Object[] strings = new String[1];
        strings[0] = seed % 3 == 0 ? (Object) seed : "text";
        log.append(Integer.parseInt(seed % 3 == 1 ? "x" : "1")).append((Integer) strings[0]);
      } finally {
        log.append("finally ");
      }
    } catch (ArrayStoreException | NumberFormatException e) {
      return log + e.getClass().getName();
    }
    return log.toString();
  }
}
