package rule

import "github.com/imf-tev/imf-tev/imf"

// maxRemembered bounds the memory of [Once]. The findings that repeat are those
// about a file's structure, which come first and are few.
const maxRemembered = 1000

// Once returns env with repeats of a finding left out, for work that reads one
// input several times.
func Once(env imf.Env) imf.Env {
	seen := map[imf.Finding]bool{}
	report := env.Report
	env.OnFinding = func(f imf.Finding) {
		if seen[f] {
			return
		}
		if len(seen) < maxRemembered {
			seen[f] = true
		}
		report(f)
	}
	return env
}
