const { GREETING, OWN_URL, CALLED_BACK } = process.env;
console.log(JSON.stringify([GREETING, OWN_URL.replace(/\d+/, "PORT"), CALLED_BACK, ...process.argv.slice(2)]));
