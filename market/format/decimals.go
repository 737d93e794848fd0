package format

import (
	"regexp"
	"strings"
)

// decimalMarks follows the points and commas in a table's numbers. Either is
// read as the decimal mark, so long as the table as a whole bears that out.
type decimalMarks struct {
	point, comma markUse
}

type markUse struct {
	first   string // the first number with this mark
	line    int
	certain bool // some number has the mark where no thousands separator could stand
}

var (
	groupedByComma = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)
	groupedByPoint = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d*)?$`)
)

// numeral returns a cell's number with a decimal point and no grouping. What is
// no number comes back no number.
func (t *table) numeral(r row, k int) string {
	cell := r.cell(k)
	comma, point := strings.Contains(cell, ","), strings.Contains(cell, ".")
	switch {
	case !comma && !point:
		return cell
	case t.DecimalComma == Yes && groupedByPoint.MatchString(cell), comma && point && t.DecimalComma == Auto && groupedByPoint.MatchString(cell):
		t.decimals.comma.note(cell, r.line, true)
		return strings.Replace(strings.ReplaceAll(cell, ".", ""), ",", ".", 1)
	case t.DecimalComma == No && groupedByComma.MatchString(cell), comma && point && t.DecimalComma == Auto && groupedByComma.MatchString(cell):
		t.decimals.point.note(cell, r.line, true)
		return strings.ReplaceAll(cell, ",", "")
	case comma && !point && t.DecimalComma != No:
		t.decimals.comma.note(cell, r.line, t.decimals.comma.certain || !groupedByComma.MatchString(cell))
		return strings.Replace(cell, ",", ".", 1)
	}
	t.decimals.point.note(cell, r.line, t.decimals.point.certain || !groupedByPoint.MatchString(cell))
	return cell
}

func (u *markUse) note(cell string, line int, certain bool) {
	if u.first == "" {
		u.first, u.line = cell, line
	}
	u.certain = certain
}

func (t *table) checkDecimals() error {
	const flag = "say which with --decimal-comma yes or no"
	switch point, comma := t.decimals.point, t.decimals.comma; {
	case t.DecimalComma != Auto:
		return nil
	case point.first != "" && comma.first != "":
		return t.errorIn(comma.line, 0, "%s has a comma and %s on line %d a point, so one may separate thousands: %s", quote(comma.first), quote(point.first), point.line, flag)
	case comma.first != "" && !comma.certain && t.delimiter != ';':
		return t.errorIn(comma.line, 0, "the comma in %s may mark decimals or thousands: %s", quote(comma.first), flag)
	case point.first != "" && !point.certain && t.delimiter == ';':
		return t.errorIn(point.line, 0, "the point in %s may mark decimals or thousands: %s", quote(point.first), flag)
	}
	return nil
}
