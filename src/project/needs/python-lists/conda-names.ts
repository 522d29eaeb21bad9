import { KNOWN_PACKAGES } from '../python-imports/known-packages.js';
import { normalName } from '../python-requirement.js';

/** conda's name, then PyPI's. */
const RENAMED = new Map(
  Object.entries({
    'brotli-python': 'brotli',
    'dask-core': 'dask',
    'geopandas-base': 'geopandas',
    'matplotlib-base': 'matplotlib',
    'msgpack-python': 'msgpack',
    'numpy-base': 'numpy',
    psycopg2: 'psycopg2-binary',
    'py-shiny': 'shiny',
    'py-htmltools': 'htmltools',
    'py-xgboost': 'xgboost',
    'pyarrow-core': 'pyarrow',
    pytables: 'tables',
    'python-duckdb': 'duckdb',
    'python-graphviz': 'graphviz',
    'python-igraph': 'igraph',
    'python-kaleido': 'kaleido',
    'python-tzdata': 'tzdata',
    pytorch: 'torch',
    'pytorch-cpu': 'torch',
    'pytorch-gpu': 'torch',
    'seaborn-base': 'seaborn',
  }),
);

/** The same, where PyPI numbers its releases in another way. */
const RENUMBERED = new Map(
  Object.entries({
    opencv: 'opencv-python',
    'py-opencv': 'opencv-python',
    pandoc: 'pypandoc-binary',
    pyqt: 'PyQt5',
  }),
);

// Tools and system libraries, which Python and the wheels bring along. On PyPI, some of these
// names belong to other things.
const NO_PYTHON_PACKAGE =
  /^(?:-.*|lib(?!rosa|sass|pysal|cst).*|(?:xorg|aws-c|fonts?|conda|mkl|cuda|m2w64|r)(?:-.*)?|pip|wheel|python-abi|ld-impl.*|ca-certificates|openssl|readline|ncurses|sqlite|tk|tzdata|xz|zlib|zstd|bzip2|lz4-c|expat|icu|krb5|freetype|jpeg|lcms2|lerc|openjpeg|blas|openblas|(?:intel|llvm)-openmp|tbb|ucrt|vc|vc14-runtime|vs20\d\d-runtime|git|nodejs|yaml|zeromq|graphviz|geos|proj|hdf5)$/;

/** False for what is no Python package, and undefined for a name that is not known. */
export function pypiNameOf(typed: string) {
  const name = normalName(typed);
  const renumbered = RENUMBERED.get(name);
  if (renumbered) return { name: renumbered, sameVersions: false };
  if (NO_PYTHON_PACKAGE.test(name)) return false;
  const same = RENAMED.get(name) ?? (KNOWN_PACKAGES.has(name) ? typed : undefined);
  return same === undefined ? undefined : { name: same, sameVersions: true };
}
