/** Python that leaves a process behind whose parent has gone, and a file in the temporary folder. */
export const LEAVES_A_STRAY = `import subprocess, sys, tempfile
tempfile.mkstemp()
sleeper = [sys.executable, "-c", "import time; time.sleep(3600)", "stray"]
starter = f"import subprocess as s; s.Popen({sleeper!a}, creationflags=s.DETACHED_PROCESS)"
subprocess.run([sys.executable, "-c", starter], check=True)`;
