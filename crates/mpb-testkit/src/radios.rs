//! Networks of real radios, and a brute force that works from the datasheet, not from link costs.

use mpb_core::{
    Cap, Equipment, Network, Node, Objective, Options, Positions, Problem, ProblemError, Random,
    Transmitter,
};

const SENSITIVITY: f64 = -95.0;

/// A network in dB, with any of prices, caps, cost factors, batteries and two-way links.
#[derive(Debug)]
pub struct RadioCase {
    /// With its caps, factors and batteries.
    pub network: Network,
    /// Node 0 is the source.
    pub options: Options,
    /// The milliwatts that each link needs, by sender and receiver, worked out in dB.
    needs: Vec<Vec<f64>>,
}

fn milliwatts(dbm: f64) -> f64 {
    10_f64.powf(dbm / 10.0)
}

impl RadioCase {
    /// Some are infeasible. The nodes are about as dense at any size.
    pub fn new(seed: u64, nodes: usize) -> Self {
        let random = &mut Random::new(seed);
        let ids: Vec<String> = (0..nodes).map(|id| id.to_string()).collect();
        let (margin, side) = ([0.0, 7.0][random.below(2)], 18.0 * (nodes as f64).sqrt());
        let mut options = Options::default().with_margin(margin).with_two_way(random.chance(0.4));
        let is_tied = random.chance(0.3);
        let coordinate = |random: &mut Random| {
            let value = side * random.unit();
            if is_tied { (value / 15.0).round() * 15.0 } else { value }
        };
        let at: Vec<[f64; 2]> = (0..nodes).map(|_| [(); 2].map(|()| coordinate(random))).collect();
        let loss = |a: &[f64; 2], b: &[f64; 2]| {
            40.0 + 30.0 * (a[0] - b[0]).hypot(a[1] - b[1]).max(1.0).log10()
        };
        let need = |a, b| milliwatts(SENSITIVITY + loss(a, b) + margin - 3.0);
        let mut needs: Vec<Vec<f64>> =
            at.iter().map(|a| at.iter().map(|b| need(a, b)).collect()).collect();
        let mut network = if random.chance(0.6) {
            options = options.with_kappa(3.0).with_reference_loss(40.0).with_antenna_gain(1.5);
            Network::from_positions(ids.clone(), Positions::Planar(at))
                .map(|it| it.with_sensitivity(SENSITIVITY))
        } else {
            let mut links = Vec::new();
            for (from, to) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
                needs[from][to] *=
                    if random.chance(0.1) { f64::INFINITY } else { 0.3 + random.unit() };
                links.push((Node::new(from), Node::new(to), needs[from][to] / milliwatts(margin)));
            }
            Network::from_links(ids.clone(), links)
                .map(|it| it.with_unit(mpb_core::PowerUnit::Milliwatt))
        }
        .expect("valid by construction");

        if random.chance(0.7) {
            options.power_levels = Some([-25.0, -15.0, -7.0, 0.0, 5.0].map(milliwatts).to_vec());
            let price = |step: usize| (2 * step + random.below(7)) as f64;
            let prices: Vec<f64> = (0..5).map(price).collect();
            options.power_prices = random.chance(0.8).then_some(prices);
        }
        if random.chance(0.5) {
            let cap = |_| {
                random.chance(0.4).then(|| Cap::Power(milliwatts(-16.5 + 20.0 * random.unit())))
            };
            network = network.with_caps((0..nodes).map(cap).collect()).expect("valid caps");
        }
        if random.chance(0.5) {
            let factors = (0..nodes)
                .map(|_| [1.0, 1.0, 1.0, 0.1, 2.5, 0.0][random.below(5 + seed as usize % 2)]);
            network = network.with_cost_factors(factors.collect()).expect("valid factors");
        }
        if random.chance(0.4) {
            let batteries = (0..nodes)
                .map(|_| random.chance(0.8).then(|| 100.0 * (1 + random.below(4)) as f64));
            network = network.with_batteries(batteries.collect()).expect("valid batteries");
            options.objective = Objective::Lifetime;
        }
        if random.chance(0.3) {
            options = options.with_destinations(ids.into_iter().filter(|_| random.chance(0.4)));
        }
        Self { network, options, needs }
    }

    /// The same, but with nodes that have their own antennas, sensitivities, radios and least
    /// powers, and perhaps with a cap on EIRP. A least power may be beyond its radio.
    pub fn with_equipment(seed: u64, nodes: usize) -> Self {
        let mut case = Self::new(seed, nodes);
        let random = &mut Random::new(!seed);
        let has_positions = case.network.costs_follow_distance();
        let each: Vec<Equipment> = (0..nodes).map(|_| case.some_equipment(random)).collect();
        let common_gain = case.options.antenna_gain.unwrap_or(0.0);
        let more_gain = |node: usize| each[node].antenna_gain.map_or(0.0, |own| own - common_gain);
        for (from, to) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
            let deafer =
                each[to].sensitivity.filter(|_| has_positions).map(|own| own - SENSITIVITY);
            case.needs[from][to] *=
                milliwatts(deafer.unwrap_or(0.0) - more_gain(from) - more_gain(to));
        }
        case.network = case.network.with_path_losses(true).with_equipment(each).expect("valid");
        case.options.max_eirp = random.chance(0.4).then(|| 6.0 * random.unit());
        case
    }

    fn some_equipment(&self, random: &mut Random) -> Equipment {
        let mut own = Equipment::default();
        own.antenna_gain = random.chance(0.5).then(|| 9.0 * random.unit() - 3.0);
        own.sensitivity = random.chance(0.4).then(|| SENSITIVITY + 12.0 * random.unit() - 8.0);
        own.min_power = random.chance(0.25).then(|| milliwatts(-30.0 + 16.0 * random.unit()));
        if self.options.power_levels.is_some() && random.chance(0.4) {
            let levels = [-20.0, -9.0, 3.0].map(milliwatts);
            let mut transmitter = Transmitter::default().with_power_levels(levels);
            let prices = (0..3).map(|step| 0.1 * (20 * step + random.below(50)) as f64).collect();
            transmitter.power_prices = self.options.power_prices.is_some().then_some(prices);
            own = own.with_transmitter(transmitter);
        }
        own
    }

    /// The problem, as the toolkit makes it.
    pub fn problem(&self) -> Result<Problem, ProblemError> {
        Problem::new(self.network.clone(), &self.options)
    }

    fn cap(&self, node: Node) -> f64 {
        let gain = self.network.equipment(node).antenna_gain.or(self.options.antenna_gain);
        let legal = self.options.max_eirp.map(|eirp| milliwatts(eirp - gain.unwrap_or(0.0)));
        let own = if let Some(Cap::Power(cap)) = self.network.cap(node) { Some(cap) } else { None };
        legal.into_iter().chain(own).fold(f64::MAX / 1e100, f64::min)
    }

    /// Each power that `node` could use, with what it would spend.
    fn choices(&self, node: usize) -> Vec<(f64, f64)> {
        let equipment = self.network.equipment(Node::new(node));
        let least = equipment.min_power.unwrap_or(0.0);
        let (levels, prices) = match &equipment.transmitter {
            Some(own) => (&own.power_levels, &own.power_prices),
            None => (&self.options.power_levels, &self.options.power_prices),
        };
        let powers = levels.clone().unwrap_or_else(|| [&self.needs[node][..], &[least]].concat());
        let prices = prices.as_ref().unwrap_or(&powers);
        let factor = self.network.cost_factor(Node::new(node));
        let offers = powers.iter().zip(prices).map(|(&power, price)| (power, price * factor));
        let allowed = least..=self.cap(Node::new(node));
        offers.chain([(0.0, 0.0)]).filter(|(power, _)| allowed.contains(power)).collect()
    }

    /// The highest power of each node.
    pub fn tops(&self) -> Vec<f64> {
        let top = |node: usize| match self.options.power_levels {
            Some(_) => self.choices(node).iter().map(|choice| choice.0).fold(0.0, f64::max),
            None => self.cap(Node::new(node)),
        };
        (0..self.needs.len()).map(top).collect()
    }

    /// Whether each of `powers` is one that its node may have.
    pub fn allows(&self, powers: &[f64]) -> bool {
        let is_allowed = |(node, &power): (usize, &f64)| {
            self.choices(node).iter().any(|choice| crate::close(choice.0, power))
        };
        powers.iter().enumerate().all(is_allowed)
    }

    /// The destinations that miss the message at these `powers`, with `gain` dB more on every link.
    pub fn missed(&self, powers: &[f64], gain: f64) -> Vec<usize> {
        self.missed_with(&self.tops(), powers, milliwatts(gain) * (1.0 + 1e-9))
    }

    fn missed_with(&self, tops: &[f64], powers: &[f64], boost: f64) -> Vec<usize> {
        let (mut informed, mut senders) = (vec![false; powers.len()], vec![0]);
        informed[0] = true;
        while let Some(from) = senders.pop() {
            for to in 0..powers.len() {
                let is_answered = !self.options.two_way || self.needs[to][from] <= tops[to] * boost;
                if !informed[to] && self.needs[from][to] <= powers[from] * boost && is_answered {
                    informed[to] = true;
                    senders.push(to);
                }
            }
        }
        let is_wanted = |node: &usize| {
            self.options.destinations.as_ref().is_none_or(|ids| ids.contains(&node.to_string()))
        };
        (0..powers.len()).filter(|&node| !informed[node]).filter(is_wanted).collect()
    }

    /// The lifetime and the total cost of the best plan, by trying every power at every node. The
    /// lifetime is infinite unless it is the objective.
    pub fn brute_force(&self) -> Option<(f64, f64)> {
        let choices: Vec<_> = (0..self.needs.len()).map(|node| self.choices(node)).collect();
        let (tops, mut best) = (self.tops(), None::<(f64, f64)>);
        for mut code in 0..choices.iter().map(Vec::len).product() {
            let (mut powers, mut lifetime, mut total) = (Vec::new(), f64::INFINITY, 0.0);
            for (node, own) in choices.iter().enumerate() {
                let (power, cost) = own[code % own.len()];
                code /= own.len();
                let battery = self.network.batteries().and_then(|batteries| batteries[node]);
                lifetime = lifetime.min(battery.unwrap_or(f64::INFINITY) / cost);
                total += cost;
                powers.push(power);
            }
            let is_better = |(longest, least): (f64, f64)| {
                lifetime > longest * (1.0 + 1e-11)
                    || (lifetime >= longest * (1.0 - 1e-11) && total < least)
            };
            if best.is_none_or(is_better) && self.missed_with(&tops, &powers, 1.0 + 1e-9).is_empty()
            {
                best = Some((lifetime, total));
            }
        }
        best
    }
}
