package dev.tipjar.agent.disclosure;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.lang.instrument.ClassFileTransformer;
import java.lang.reflect.Field;
import java.security.ProtectionDomain;
import jdk.internal.misc.Unsafe;
import org.jspecify.annotations.Nullable;

/**
 * Watches classes load, and weaves those that hold {@code @Discloses}. For any other class the
 * whole cost is one pass over its constant pool.
 */
public final class Disclosures implements ClassFileTransformer {

  /** The name under which {@link Gateway} must be defined. The hint API looks for it. */
  public static final String GATEWAY_NAME = "java.lang.TipjarHints";

  static final String ANNOTATION = "Ldev/tipjar/Discloses;";

  private static final byte[] ANNOTATION_BYTES = ANNOTATION.getBytes(US_ASCII);

  private final Host host;
  private final Warnings warnings;
  private final String gateway;

  private Disclosures(Host host, Class<?> gateway) {
    this.host = host;
    this.warnings = new Warnings(host);
    this.gateway = gateway.getName().replace('.', '/');
  }

  /**
   * Connects a copy of {@link Gateway} to the host, from which moment {@code Hints.open()} works.
   *
   * @return the transformer to register
   */
  public static Disclosures connect(Class<?> gateway, Host host) {
    Disclosures disclosures = new Disclosures(host, gateway);
    Field link;
    try {
      link = gateway.getDeclaredField("link");
    } catch (NoSuchFieldException e) {
      throw new IllegalArgumentException(gateway + " is no copy of the gateway", e);
    }
    // Field.set would cost start-up time on JDKs that build it from method handles.
    Unsafe unsafe = Unsafe.getUnsafe();
    unsafe.ensureClassInitialized(gateway);
    unsafe.putReferenceVolatile(
        unsafe.staticFieldBase(link),
        unsafe.staticFieldOffset(link),
        new DisclosureLink(host, disclosures.warnings));
    return disclosures;
  }

  @Override
  public byte @Nullable [] transform(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      @Nullable ProtectionDomain domain,
      byte[] classFile) {
    if (loader == null
        || loader == Disclosures.class.getClassLoader()
        || !ConstantPool.holds(classFile, ANNOTATION_BYTES)) {
      return null;
    }
    try {
      // The engine loads on another thread while this one weaves.
      host.startEngine();
      return Weaver.weave(classFile, gateway, warnings);
    } catch (RuntimeException | LinkageError e) {
      String className = name == null ? "an unnamed class" : name.replace('/', '.');
      warnings.ignored(className, "", "the class could not be woven: " + e);
      return null;
    }
  }
}
