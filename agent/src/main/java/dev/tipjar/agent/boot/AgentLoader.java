package dev.tipjar.agent.boot;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.AllPermission;
import java.security.CodeSource;
import java.security.Permissions;
import java.security.ProtectionDomain;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * Loads the agent and its libraries from a folder of the jar that no other loader looks in, under
 * names that no class-path scanner takes for classes. Its parent is the platform loader, so it sees
 * nothing of the application either.
 */
final class AgentLoader extends ClassLoader {
  private static final String FOLDER = "META-INF/tipjar/";

  static {
    registerAsParallelCapable();
  }

  /** The parent. A security manager lets no thread of the program ask for it. */
  private final ClassLoader platform = getPlatformClassLoader();

  private final ZipFile jar;
  private final ProtectionDomain domain;

  private AgentLoader(ZipFile jar, CodeSource source) {
    super("tipjar", getPlatformClassLoader());
    this.jar = jar;
    Permissions all = new Permissions();
    all.add(new AllPermission());
    domain = new ProtectionDomain(source, all);
  }

  /** The jar stays open for good, so replacing or deleting it does no harm. */
  static ClassLoader open() throws IOException, URISyntaxException {
    CodeSource source = AgentLoader.class.getProtectionDomain().getCodeSource();
    URL location = source.getLocation();
    return new AgentLoader(new ZipFile(new File(location.toURI())), source);
  }

  /** Its own classes come first, which spares a failed search of the JDK for each. */
  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (name.startsWith("java.") || name.startsWith("jdk.")) {
      return platform.loadClass(name);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try (InputStream in = getResourceAsStream(name.replace('.', '/').concat(".class"))) {
        if (in != null) {
          byte[] bytes = in.readNBytes(in.available());
          return defineClass(name, bytes, 0, bytes.length, domain);
        }
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
    return platform.loadClass(name);
  }

  @Override
  public @Nullable InputStream getResourceAsStream(String name) {
    ZipEntry entry = jar.getEntry(FOLDER + (name.endsWith(".class") ? name + "data" : name));
    try {
      return entry == null ? null : jar.getInputStream(entry);
    } catch (IOException e) {
      return null;
    }
  }
}
