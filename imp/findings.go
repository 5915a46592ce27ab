package imp

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// countErrors returns env with its errors counted on their way.
func countErrors(faults *rule.Counted[imf.Finding], env imf.Env) imf.Env {
	report := env.Report
	env.OnFinding = func(f imf.Finding) {
		if f.Severity == imf.SeverityError {
			faults.Add(f)
		}
		report(f)
	}
	return env
}

// withoutNotes passes on warnings and errors only. Every picture file would give
// the same notes.
func withoutNotes(env imf.Env) imf.Env {
	return filterFindings(env, func(f imf.Finding) bool { return f.Severity != imf.SeverityInfo })
}

// onlyRule passes on the findings of one rule.
func onlyRule(wanted *rule.Rule, env imf.Env) imf.Env {
	return filterFindings(env, func(f imf.Finding) bool { return f.Code == wanted.Code })
}

func filterFindings(env imf.Env, keep func(imf.Finding) bool) imf.Env {
	report := env.OnFinding
	env.OnFinding = func(f imf.Finding) {
		if report != nil && keep(f) {
			report(f)
		}
	}
	return env
}

// causeOf returns an error's text without its advice.
func causeOf(err error) string {
	e := imf.Explain(err)
	e.Advice = ""
	return e.Error()
}

// reportMalformed reports why a list could not be parsed, and whether the cause
// was its text rather than a limit or a failed read.
func reportMalformed(err error, env imf.Env) bool {
	at, cause, ok := text.Malformed(err)
	if ok {
		env.Report(rule.PackageXML.At(at, "%s", cause))
	}
	return ok
}
