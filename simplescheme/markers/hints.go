package markers

import (
	"iter"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file has the words that hint at what a column or a row is, in the
// languages of the trade. A hint alone decides nothing: it chooses among the
// columns whose values fit.

// A wordSet holds words in lower case and without accents. Those of scripts that
// put no spaces between words are looked for anywhere in a text.
type wordSet map[string]bool

func wordsIn(list string) wordSet {
	set := wordSet{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

func unionOf(sets ...wordSet) wordSet {
	union := wordSet{}
	for _, set := range sets {
		maps.Copy(union, set)
	}
	return union
}

var (
	startWords = wordsIn(`start starts begin beginning som tcin debut entree anfang beginn startzeit einstieg inicio
		entrada comienzo desde inizio ingresso inizia aanvang starttid borjan alku poczatek zacatek baslangic
		начало вход 開始 开始 入点 入點 イン点 시작`)
	endWords = wordsIn(`end ends ending eom tcout stop finish until till thru through fin sortie ende endzeit
		schluss ausstieg final salida hasta fine uscita fim saida termino einde eind slut slutt sluttid loppu
		koniec konec bitis конец окончание выход 終了 结束 結束 出点 出點 アウト 종료 끝`)
	// These are also parts of other phrases, so the words above outrank them.
	weakStartWords = wordsIn(`in from von van od fra fran от イン`)
	weakEndWords   = wordsIn(`out to bis aus ate tot til uit до`)
	lengthWords    = wordsIn(`duration dur length len runtime duree longueur dauer lange duracion durata duracao duur
		lengte langd varighet varighed kesto trwania dlugosc delka sure длительность продолжительность хронометраж
		尺 長さ デュレーション 时长 時長 持续 길이`)

	// These stand in place of a start.
	throughoutWords = wordsIn(`throughout entire whole global general various all tbd tbc tout partout durchgehend
		durchgangig generell todo tutto hele hela везде 全編 全体 全片 전체`)
	// These stand in place of an end.
	onwardWords = wordsIn(`eop eof onward onwards throughout ongoing continues`)

	recordWords = wordsIn(`record rec master timeline sequence seq programme program programm programa montage`)
	// Times under these are not on the timeline.
	otherClockWords = wordsIn(`source src clip media camera cam rush rushes quelle quell origen fuente
		sorgente fonte bron date created modified updated logged reviewed checked air airtime tx datum fecha
		heure uhrzeit ソース 素材`)
	// Ends and durations under these are the programme's, the advertisements' or a limit, and not a marker's.
	overallWords = wordsIn(`programme program episode film show total trt runtime pod avail max maximum minimum`)
	breakWords   = wordsIn(`break breaks cue splice ad ads midroll roll pod avail coupure pub werbung
		werbepause werbeblock pausa corte intervalo reclame 广告`)

	nameWords = wordsIn(`name title label nom titre intitule libelle titel bezeichnung nombre titulo nome
		titolo naam namn navn nimi nazwa tytul nazev baslik название имя 名前 名称 名稱 タイトル 标题 標題 제목 이름`)
	commentWords = wordsIn(`description desc comment comments note notes remark remarks details observation observations
		commentaire commentaires remarque remarques beschreibung fehlerbeschreibung bemerkung bemerkungen kommentar
		anmerkung notiz descripcion comentario comentarios observaciones nota notas descrizione commento descricao
		observacao observacoes omschrijving opmerking beskrivning beskrivelse kuvaus opis uwagi popis aciklama
		описание комментарий 内容 內容 説明 備考 コメント 描述 说明 备注 설명 내용 비고`)
	faultWords = wordsIn(`issue fault defect problem error finding defaut anomalie probleme fehler mangel
		befund incidencia defecto problema difetto errore defeito fout дефект ошибка 問題 问题 문제`)
	// Text under these tells who, where or how bad, and not what.
	detailWords = wordsIn(`by author user operator reviewer editor owner assigned initials email severity grade priority
		status rating track channel channels reel tape file id code version language fps rate format date auteur
		operateur gravite statut piste autor prufer bearbeiter schwere schweregrad spur gravedad severidad estado
		pista gravita stato gravidade ernst 担当 重要度 严重`)

	totalWords = wordsIn(`total totals subtotal sum trt runtime totale totaux summe gesamt gesamtdauer gesamtlange
		insgesamt zwischensumme suma soma totaal totalt summa yhteensa razem celkem toplam итого всего
		合計 合计 总计 總計 총계 합계`)
	// These say what a total measures.
	measureWords = unionOf(lengthWords, wordsIn(`grand sub running time temps tiempo tempo`))
	// These may stand beside a word for a total, as in "Total running time".
	countedWords = unionOf(lengthWords, breakWords, recordWords, wordsIn(`grand sub running run time content
		segment segments part parts act acts of all commercial commercials number no count issues errors faults items
		markers notes events incl excl with without black blacks de du des la temps tiempo tempo fehler defauts`))
	totalLabelWords = unionOf(totalWords, countedWords)
)

var withoutAccents = strings.NewReplacer(
	"á", "a", "à", "a", "â", "a", "ä", "a", "ã", "a", "å", "a", "ą", "a", "ç", "c", "ć", "c", "č", "c",
	"é", "e", "è", "e", "ê", "e", "í", "i", "ı", "i", "ł", "l", "ó", "o", "ô", "o", "ö", "o", "õ", "o",
	"ś", "s", "ş", "s", "ú", "u", "ü", "u")

// maxHinted is the length past which a cell is a sentence and not a label.
const maxHinted = 128

// eachWord splits a label such as "TC début" or "breakStart" into plain words.
func eachWord(label string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if len(label) > maxHinted || strings.HasPrefix(label, extraPrefix) {
			return
		}
		begin, previous := 0, ' '
		for i, r := range label {
			if isLooseAccent(r) {
				continue
			}
			isBreak := !unicode.IsLetter(r) || unicode.IsUpper(r) && unicode.IsLower(previous)
			if isBreak && unicode.IsLetter(previous) && !yield(plainWord(label[begin:i])) {
				return
			}
			if isBreak || !unicode.IsLetter(previous) {
				begin = i
			}
			previous = r
		}
		if unicode.IsLetter(previous) {
			yield(plainWord(label[begin:]))
		}
	}
}

// plainWord gives a word in lower case and without accents.
func plainWord(word string) string {
	word = strings.ToLower(word)
	if utf8.RuneCountInString(word) == len(word) {
		return word
	}
	letters := slices.DeleteFunc([]rune(word), isLooseAccent)
	return withoutAccents.Replace(string(letters))
}

// isLooseAccent reports whether r is an accent stored after its letter, as macOS may do.
func isLooseAccent(r rune) bool { return '\u0300' <= r && r <= '\u036f' }

func wordsOf(label string) []string { return slices.Collect(eachWord(label)) }

// firstCJK is where the scripts without spaces begin in Unicode.
const firstCJK = "\u3000"

func (set wordSet) has(word string) bool {
	if word < firstCJK {
		return set[word]
	}
	for known := range set {
		if known >= firstCJK && strings.Contains(word, known) {
			return true
		}
	}
	return false
}

// in reports whether a label has a word of the set.
func (set wordSet) in(label string) bool { return slices.ContainsFunc(wordsOf(label), set.has) }

// timeHint returns the time that a heading speaks of, or noRole. The
// last word counts, as in "End credits start".
func timeHint(heading string) role {
	if lengthWords.in(heading) {
		return roleDuration
	}
	words := wordsOf(heading)
	for _, pair := range [...][2]wordSet{{startWords, endWords}, {weakStartWords, weakEndWords}} {
		for _, word := range slices.Backward(words) {
			switch {
			case pair[0].has(word):
				return roleStart
			case pair[1].has(word):
				return roleEnd
			}
		}
	}
	return noRole
}

// isOtherClock reports whether a heading is that of a source's times, or of the
// time of day.
func isOtherClock(heading string) bool {
	return otherClockWords.in(heading) && !recordWords.in(heading)
}

// isHeadingLike reports whether a cell has a word that headings have.
func isHeadingLike(cell string) bool {
	_, known := recognise(cell)
	return known || timeHint(cell) != noRole || nameWords.in(cell) || commentWords.in(cell)
}

// isTotalLabel reports whether a cell says "Total" or "Total duration", as
// against "Total loss of picture".
func isTotalLabel(cell string) bool {
	if cell == "" || isDigit(cell[0]) || beginsWithOtherWord(cell) {
		return false
	}
	found, previous := false, ""
	for word := range eachWord(cell) {
		isTotal := totalWords.has(word) || word == "time" && (previous == "run" || previous == "running")
		if !isTotal && !countedWords.has(word) {
			return false
		}
		found = found || isTotal
		previous = word
	}
	return found
}

// beginsWithOtherWord quickly rules out most names as labels of totals, since every
// row is asked. It leaves accents and inner capitals to [eachWord].
func beginsWithOtherWord(cell string) bool {
	word := make([]byte, 0, 32)
	for i, c := range []byte(cell[:min(len(cell), cap(word))]) {
		switch {
		case 'a' <= c && c <= 'z':
			word = append(word, c)
		case 'A' <= c && c <= 'Z' && i == 0:
			word = append(word, c-'A'+'a')
		case c == ' ' && i > 0:
			return !totalLabelWords[string(word)]
		default:
			return false
		}
	}
	return !totalLabelWords[string(word)]
}
