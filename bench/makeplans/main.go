// Command makeplans writes the made-up plans of testdata/plans: new and old fleets, one
// and two launchers, limits by year, timetables and uncertainty. Run it in that folder.
package main

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"strings"
	"time"
)

const plans = 32

type plan struct {
	*rand.Rand
	text strings.Builder
}

func (p *plan) put(format string, values ...any) { fmt.Fprintf(&p.text, format+"\n", values...) }

func (p *plan) among(values ...float64) float64 { return values[p.IntN(len(values))] }

// between is uniform in the logarithm, to two digits.
func (p *plan) between(low, high float64) float64 {
	return twoDigits(low * math.Pow(high/low, p.Float64()))
}

func twoDigits(value float64) (rounded float64) {
	_, _ = fmt.Sscanf(fmt.Sprintf("%.2g", value), "%g", &rounded) // just printed
	return rounded
}

func main() {
	for i := range plans {
		name, p := fmt.Sprintf("%02d", i+1), &plan{Rand: rand.New(rand.NewPCG(2026, uint64(i)))}
		fleet := p.draw(name, i%2 == 1, i%4 >= 2 || i%8 == 1, i%3 == 0)
		write(name+".toml", p.text.String())
		if fleet != "" {
			write(name+".csv", fleet)
		}
	}
}

func write(name, text string) {
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		log.Fatal(err)
	}
}

func (p *plan) draw(name string, old, twoLaunchers, uncertain bool) (fleet string) {
	planes, size := p.among(2, 3, 4, 6, 8, 12, 18), p.among(3, 4, 6, 8, 11, 20, 36)
	life, rate, massKg := p.between(4, 15), p.between(0.004, 0.06), p.between(60, 1200)
	buildMUSD, years := twoDigits(massKg*p.between(0.005, 0.04)), math.Round(life*p.between(1.1, 2.2))
	p.put("# Made up by makeplans.\n[constellation]\nplanes = %g\nsats_per_plane = %g", planes, size)
	p.put("altitude_km = %g\ninclination_deg = %g", p.between(650, 1400), p.among(35, 45, 53, 70))
	p.put("[satellite]\nfailure_rate_per_year = %g\nmass_kg = %g\nbuild_cost_musd = %g", rate, massKg, buildMUSD)
	p.put("early_loss_chance = %g\nspare_ageing = %g\nyearly_spread = %g", p.among(0, 0.02, 0.05), p.among(0.3, 1, 1), p.among(0, 0, 0.5))
	lifeKey := "weibull_scale_years"
	if p.IntN(2) == 0 {
		lifeKey = "retirement_years"
	} else {
		p.put("weibull_shape = %g", p.among(4, 6, 10))
	}
	p.put("%s = %g\n[holding]\nplane_musd_per_year = %g", lifeKey, life, twoDigits(buildMUSD*p.between(0.01, 0.08)))
	if twoLaunchers {
		p.put("parking_musd_per_year = %g", twoDigits(buildMUSD*0.02))
	}
	seats := math.Ceil(size * p.among(0.25, 0.5, 1.2))
	if twoLaunchers {
		seats = p.among(1, 2, 3)
	}
	leadYears := p.launcher("direct", seats, massKg, life, planes*math.Ceil(size/seats))
	p.put("discount = 1")
	if twoLaunchers {
		seats = math.Ceil(size*p.among(1.2, 2, 3)) + 3
		leadYears = max(leadYears, p.launcher("indirect", seats, massKg, life, planes))
		p.put("[transfer]\nbus_mass_kg = 0\nexhaust_velocity_km_s = %g\nfuel_cost_musd_per_kg = 0.001", p.among(2.16, 15))
		p.put("cost_musd = %g\ndays = %g", twoDigits(buildMUSD*0.02), p.among(20, 60))
	}
	switch p.put("[limits]"); p.IntN(4) {
	case 0:
		p.put("shortage = \"none\"\nfleet_may_lack = %g\nfleet_availability = %g", math.Ceil(planes*size*0.05), p.among(0.9, 0.95))
	case 1:
		p.put("shortage = \"none\"\nmay_lack = 1\navailability = %g", p.among(0.9, 0.97))
	default:
		p.put("shortage = %g", twoDigits(math.Sqrt(size)*p.between(0.04, 0.2)))
	}
	if byYear := p.IntN(4) > 0; old {
		p.put("each_year_from = %g", math.Ceil(leadYears)+2)
	} else if byYear {
		p.put("each_year_from = 1")
	}
	p.put("[mission]\nyears = %g\ninterest_rate = %g", years, p.among(0.03, 0.08, 0.12))
	if old {
		p.put("start = 2027-01-01\n[fleet]\nfile = \"%s.csv\"\nground_spares = %d", name, p.IntN(3))
		fleet = p.fleet(int(planes), int(size), life)
	} else {
		p.put("deployment_musd = %g", twoDigits(massKg*0.006))
	}
	if uncertain {
		p.put("[uncertain]\n\"satellite.failure_rate_per_year\" = [%g, %g]", rate/2, rate*2)
		p.put("\"satellite.%s\" = [%g, %g]", lifeKey, twoDigits(life*0.88), twoDigits(life/0.88))
	}
	return fleet
}

// launcher gives the mean lead time in years. A timetable lets it fly a generation's launches in a part of a life.
func (p *plan) launcher(table string, seats, massKg, lifeYears, launches float64) float64 {
	delayDays, payloadKg := p.between(60, 400), twoDigits(seats*massKg*1.25)
	p.put("[%s]\nlaunch_cost_musd = %g\npayload_kg = %g", table, twoDigits(0.25*math.Pow(payloadKg, 0.6)*p.between(0.7, 1.4)), payloadKg)
	p.put("most_satellites = %g\nfixed_delay_days = %g\nmean_wait_days = %g", seats, delayDays, twoDigits(delayDays/4))
	p.put("loss_chance = %g\nstand_down_days = 90", p.among(0.005, 0.03))
	if p.IntN(3) > 0 {
		p.put("every_days = %g", twoDigits(min(120, max(7, 365*lifeYears*p.between(0.08, 0.3)/launches))))
	}
	return 1.25 * delayDays / 365
}

func (p *plan) fleet(planes, size int, lifeYears float64) string {
	rows, start := "plane,launched,count\n", time.Date(2027, 1, 1, 0, 0, 0, 0, time.UTC)
	oldest := p.between(0.4, 0.8)
	for plane := range planes {
		ageDays := 365 * lifeYears * (oldest - 0.2*float64(plane)/float64(planes))
		rows += fmt.Sprintf("%d,%s,%d\n", plane+1, start.AddDate(0, 0, -int(ageDays)).Format(time.DateOnly), size+p.IntN(3)-1)
	}
	return rows
}
