package imf

import (
	"regexp"
	"strings"
	"sync"
)

// An Option names a setting that advice tells the caller to change. Most are a
// field of that name in the options of the call that gave the advice.
type Option string

// The options that advice can name.
const (
	OptionAll            Option = "All"
	OptionAsIs           Option = "AsIs"
	OptionBackup         Option = "Backup"
	OptionCPL            Option = "CPL"
	OptionCommentColumn  Option = "CommentColumn"
	OptionDir            Option = "Dir"
	OptionDropFrame      Option = "DropFrame"
	OptionDuration       Option = "Duration"
	OptionDurationColumn Option = "DurationColumn"
	OptionEmpty          Option = "Empty"
	OptionEncoding       Option = "Encoding"
	OptionEndColumn      Option = "EndColumn"
	OptionEnds           Option = "Ends"
	OptionEntryPoint     Option = "EntryPoint"
	OptionFollow         Option = "Follow"
	OptionForce          Option = "Force"
	OptionFrom           Option = "From"
	OptionFromCPL        Option = "FromCPL"
	OptionImageBudget    Option = "ImageBudget"
	OptionImageColumn    Option = "ImageColumn"
	OptionInPlace        Option = "InPlace"
	OptionInserts        Option = "Inserts"
	OptionInto           Option = "Into"
	OptionKind           Option = "Kind"
	OptionLabel          Option = "Label"
	OptionMIMEType       Option = "MIMEType"
	OptionName           Option = "Name"
	OptionNameColumn     Option = "NameColumn"
	OptionNoHashes       Option = "NoHashes"
	OptionNoValidate     Option = "NoValidate"
	OptionNonDropFrame   Option = "NonDropFrame"
	OptionPackage        Option = "Package"
	OptionPresentation   Option = "Presentation"
	OptionProfile        Option = "Profile"
	OptionRate           Option = "Rate"
	OptionRelate         Option = "Relate"
	OptionReplace        Option = "Replace"
	OptionResource       Option = "Resource"
	OptionSchema         Option = "Schema"
	OptionScheme         Option = "Scheme"
	OptionSequence       Option = "Sequence"
	OptionSheet          Option = "Sheet"
	OptionStart          Option = "Start"
	OptionStartColumn    Option = "StartColumn"
	OptionTimes          Option = "Times"
	OptionTo             Option = "To"
	OptionTrack          Option = "Track"
	OptionWith           Option = "With"
)

const optionPrefix = "option "

// String gives the form in which advice names o, such as "option Rate".
func (o Option) String() string { return optionPrefix + string(o) }

// optionOrQuote matches quoted text too, so that a user's words in it are never taken
// for an option.
var optionOrQuote = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"|\b` + optionPrefix + `[A-Z]\w*`)
})

func firstOption(advice string) Option {
	for _, match := range optionOrQuote().FindAllString(advice, -1) {
		if name, ok := strings.CutPrefix(match, optionPrefix); ok {
			return Option(name)
		}
	}
	return ""
}

// Spell returns advice with each option called as [Env.OptionName] calls it.
// [Env.Report] does this for findings; a program does it for [Error.Advice].
func (e Env) Spell(advice string) string {
	if e.OptionName == nil || !strings.Contains(advice, optionPrefix) {
		return advice
	}
	return optionOrQuote().ReplaceAllStringFunc(advice, func(match string) string {
		if name, ok := strings.CutPrefix(match, optionPrefix); ok {
			return e.OptionName(Option(name))
		}
		return match
	})
}
