package dev.headway.signal.kernel;

import java.util.Optional;

/** Finds the loops on the Vector API, unless the system property {@code headway.vectors} is {@code false}. */
final class VectorSupport {
    private static final String MODULE = "jdk.incubator.vector";

    private VectorSupport() {}

    static Optional<Loops> loops() {
        // Without HotSpot's optimising compiler, every vector is an object on the heap.
        String mode = System.getProperty("java.vm.info", "");
        if ("false".equalsIgnoreCase(System.getProperty("headway.vectors"))
                || !mode.contains("mixed mode")
                || mode.contains("emulated-client")) {
            return Optional.empty();
        }
        try {
            if (ModuleLayer.boot().findModule(MODULE).isEmpty()) {
                // The command's jar may do this. With --add-modules, every command would print the JVM's warning.
                Class.forName("jdk.internal.module.Modules")
                        .getMethod("loadModule", String.class)
                        .invoke(null, MODULE);
            }
            return Optional.of(Class.forName(VectorSupport.class.getPackageName() + ".VectorLoops")
                    .asSubclass(Loops.class)
                    .getDeclaredConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException | LinkageError e) {
            System.getLogger(VectorSupport.class.getName())
                    .log(System.Logger.Level.DEBUG, "The Vector API is not at hand, so the loops are plain Java", e);
            return Optional.empty();
        }
    }
}
