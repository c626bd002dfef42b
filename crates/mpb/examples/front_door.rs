//! Reads a network, proves its optimum, has the proof checked, and saves the result.
//!
//! `cargo run --release -p mpb --no-default-features --example front_door`, from the checkout's root

fn main() -> Result<(), mpb::Error> {
    let instance = mpb::read("data/sample-25.csv")?;
    let mut proof = Vec::new();
    let solved = mpb::Solver::new("exact".parse()?).solve_with_proof(&instance, &mut proof)?;
    println!("proved: {}", solved.verify_proof(&proof[..])?.status());
    solved.write("result.json")?;
    Ok(())
}
