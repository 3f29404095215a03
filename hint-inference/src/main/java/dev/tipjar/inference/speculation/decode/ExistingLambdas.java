package dev.tipjar.inference.speculation.decode;

import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Type;

/**
 * Recovers the code of lambda objects that the application has made. Their classes are hidden and
 * have no class file, but their constant pool names the method they forward to. That identifies the
 * {@code invokedynamic} site in the defining class, from which an equivalent class is spun.
 */
final class ExistingLambdas {
  private ExistingLambdas() {}

  static byte @Nullable [] classFile(ClassTable table, Class<?> hidden) {
    int hostEnd = hidden.getName().lastIndexOf("$$Lambda");
    Class<?> host =
        hostEnd < 0
            ? null
            : table.find(hidden.getClassLoader(), hidden.getName().substring(0, hostEnd));
    ClassFile hostFile = host == null ? null : table.of(host).file();
    if (hostFile == null) {
      return null;
    }
    try {
      Set<String> called = methodsCalledBy(hidden);
      DynamicSite best = null;
      for (DynamicSite site : hostFile.dynamicSites()) {
        // Boxing calls are in the pool too, so a reference such as Long::valueOf is the last
        // choice.
        if (site.isLambda() && fits(site, hidden, called) && (best == null || isBoxing(best))) {
          best = site;
        }
      }
      return best == null ? null : LambdaSpinner.spin(best);
    } catch (ReflectiveOperationException | LinkageError unreadable) {
      return null;
    }
  }

  private static boolean isBoxing(DynamicSite site) {
    Handle target = LambdaSpinner.implementation(site);
    return target.getOwner().startsWith("java/lang/")
        && (target.getName().equals("valueOf")
            || target.getName().endsWith("Value")
            || target.getOwner().equals(Spinner.OBJECT));
  }

  private static boolean fits(DynamicSite site, Class<?> hidden, Set<String> called)
      throws NoSuchFieldException {
    Handle target = LambdaSpinner.implementation(site);
    Type[] captured = Type.getArgumentTypes(site.descriptor());
    if (!called.contains(target.getOwner() + "." + target.getName() + target.getDesc())
        || !Type.getReturnType(site.descriptor())
            .getClassName()
            .equals(hidden.getInterfaces()[0].getName())
        || hidden.getDeclaredFields().length != captured.length) {
      return false;
    }
    for (int i = 0; i < captured.length; i++) {
      if (!Type.getType(hidden.getDeclaredField(LambdaSpinner.fieldName(i)).getType())
          .equals(captured[i])) {
        return false;
      }
    }
    return true;
  }

  private static Set<String> methodsCalledBy(Class<?> hidden) throws ReflectiveOperationException {
    Object pool = JdkAccess.method(Class.class, "getConstantPool").invoke(hidden);
    Method tagAt = JdkAccess.method(pool.getClass(), "getTagAt", int.class);
    Method memberAt = JdkAccess.method(pool.getClass(), "getMemberRefInfoAt", int.class);
    Set<String> called = new HashSet<>();
    int size = (Integer) JdkAccess.method(pool.getClass(), "getSize").invoke(pool);
    for (int index = 1; index < size; index++) {
      if (tagAt.invoke(pool, index).toString().endsWith("METHODREF")) {
        String[] member = (String[]) memberAt.invoke(pool, index);
        called.add(member[0] + "." + member[1] + member[2]);
      }
    }
    return called;
  }
}
