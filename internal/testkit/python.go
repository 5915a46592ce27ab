package testkit

import (
	"os/exec"
	"testing"
)

// Python returns the path of a Python that has a module. The system's packages
// are not seen by one that was installed apart, which may be first on PATH.
func Python(t testing.TB, module string) string {
	t.Helper()
	for _, name := range [...]string{"python3", "/usr/bin/python3", "python"} {
		path, err := exec.LookPath(name)
		if err == nil && exec.Command(path, "-c", "import "+module).Run() == nil {
			return path
		}
	}
	Skip(t, "no Python has the module "+module)
	return ""
}
