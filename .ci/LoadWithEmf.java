import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.emf.common.util.Diagnostic;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EPackage;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.EcorePackage;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.resource.impl.URIHandlerImpl;
import org.eclipse.emf.ecore.util.Diagnostician;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.eclipse.emf.ecore.xmi.impl.EcoreResourceFactoryImpl;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceFactoryImpl;

/**
 * Loads what Lazuli wrote with EMF. Each line of the given file is a job, with tabs between its paths: a written file,
 * and then the files that it was made from, if EMF can read those.
 */
public final class LoadWithEmf {
  /** EMF would fetch a namespace that it does not know. */
  private static final class NoFetching extends URIHandlerImpl {
    @Override
    public boolean canHandle(URI uri) {
      return !uri.isFile();
    }

    @Override
    public InputStream createInputStream(URI uri, Map<?, ?> options) throws IOException {
      throw new IOException("not a file: " + uri);
    }
  }

  private final ResourceSet resources = new ResourceSetImpl();
  private final List<String> faults = new ArrayList<>();

  private LoadWithEmf() {
    resources.getURIConverter().getURIHandlers().add(0, new NoFetching());
    resources.getPackageRegistry().put("platform:/plugin/org.eclipse.emf.ecore/model/Ecore.ecore", EcorePackage.eINSTANCE);
    Map<String, Object> factories = resources.getResourceFactoryRegistry().getExtensionToFactoryMap();
    factories.put("ecore", new EcoreResourceFactoryImpl());
    factories.put("*", new XMIResourceFactoryImpl());
  }

  private List<EObject> load(String path) {
    URI uri = URI.createFileURI(path);
    try {
      resources.getResource(uri, true);
    } catch (RuntimeException error) {
      faults.add(String.valueOf(error.getMessage()));
    }
    return resources.getResource(uri, false).getContents();
  }

  private void register(List<? extends EObject> packages) {
    for (EObject each : packages) {
      if (!(each instanceof EPackage found) || EcorePackage.eNS_URI.equals(found.getNsURI())) continue;
      resources.getPackageRegistry().put(found.getNsURI() != null ? found.getNsURI() : found.getName(), found);
      register(found.getESubpackages());
    }
  }

  private void findProxies(List<EObject> roots) {
    for (EObject proxy : EcoreUtil.UnresolvedProxyCrossReferencer.find(roots).keySet()) {
      faults.add("unresolved: " + EcoreUtil.getURI(proxy));
    }
  }

  private void validateClasses() {
    for (Resource resource : new ArrayList<>(resources.getResources())) {
      for (EObject root : resource.getContents()) {
        if (!(root instanceof EPackage)) continue;
        for (Diagnostic each : Diagnostician.INSTANCE.validate(root).getChildren()) {
          if (each.getSeverity() >= Diagnostic.ERROR) faults.add(each.getMessage());
        }
      }
    }
  }

  /** The roots with all that they contain. One that another file's object contains counts there. */
  private static List<EObject> objectsOf(List<EObject> roots) {
    List<EObject> objects = new ArrayList<>();
    for (EObject root : roots) {
      if (root.eContainer() != null) continue;
      objects.add(root);
      root.eAllContents().forEachRemaining(objects::add);
    }
    return objects;
  }

  private static List<Object> valuesOf(EObject object, EStructuralFeature feature, Map<Object, Object> twins) {
    Object held = object.eGet(feature);
    List<Object> values = new ArrayList<>();
    for (Object value : feature.isMany() ? (List<?>) held : Collections.singletonList(held)) {
      values.add(value instanceof byte[] bytes ? Arrays.toString(bytes) : twins.getOrDefault(value, value));
    }
    return values;
  }

  private static void compare(List<EObject> originalRoots, List<EObject> writtenRoots, List<String> faults) {
    List<EObject> originals = objectsOf(originalRoots);
    List<EObject> written = objectsOf(writtenRoots);
    if (!originals.stream().map(EObject::eClass).toList().equals(written.stream().map(EObject::eClass).toList())) {
      faults.add("its " + written.size() + " objects are not the original's " + originals.size());
      return;
    }
    Map<Object, Object> twins = new IdentityHashMap<>();
    for (int i = 0; i < written.size(); ++i) twins.put(written.get(i), originals.get(i));
    for (EObject object : written) {
      EObject original = (EObject) twins.get(object);
      for (EStructuralFeature feature : object.eClass().getEAllStructuralFeatures()) {
        if (feature.isDerived() || feature.isTransient()) continue;
        List<Object> before = valuesOf(original, feature, twins);
        List<Object> after = valuesOf(object, feature, twins);
        if (before.equals(after) && original.eIsSet(feature) == object.eIsSet(feature)) continue;
        faults.add(feature.getName() + " of " + EcoreUtil.getURI(original) + " was " + before + ", and is " + after);
      }
    }
  }

  private static List<String> faultsOf(String written, List<String> originals) {
    // By itself, so that the file must lead EMF to its classes.
    LoadWithEmf alone = new LoadWithEmf();
    alone.findProxies(alone.load(written));
    if (originals.isEmpty()) {
      alone.validateClasses();
      return alone.faults;
    }
    LoadWithEmf both = new LoadWithEmf();
    List<EObject> before = new ArrayList<>();
    List<EObject> packages = new ArrayList<>();
    for (String path : originals) {
      if (path.endsWith(".ecore")) packages.addAll(both.load(path));
    }
    both.register(packages);
    for (String path : originals) {
      if (!path.endsWith(".ecore")) before.addAll(both.load(path));
    }
    if (before.isEmpty()) before = packages;
    both.findProxies(before);
    if (!both.faults.isEmpty()) {
      System.out.println("note: EMF faults the original of " + written + ": " + both.faults.get(0));
      return alone.faults.size() > both.faults.size() ? alone.faults : List.of();
    }
    compare(before, both.load(written), alone.faults);
    return alone.faults;
  }

  public static void main(String[] arguments) throws IOException {
    EcorePackage.eINSTANCE.eClass();
    List<String> jobs = Files.readAllLines(Path.of(arguments[0]));
    int failed = 0;
    for (String job : jobs) {
      List<String> paths = List.of(job.split("\t"));
      List<String> faults = faultsOf(paths.get(0), paths.subList(1, paths.size()));
      if (faults.isEmpty()) continue;
      System.out.println("FAIL " + paths.get(0) + ": " + faults.get(0));
      ++failed;
    }
    System.out.println("EMF: " + (jobs.size() - failed) + " files passed, " + failed + " failed");
    System.exit(failed == 0 ? 0 : 1);
  }
}
