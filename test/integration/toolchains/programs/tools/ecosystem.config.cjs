module.exports = {
  apps: [
    {
      name: process.env.SHOP_NAME,
      script: "server.js",
      cwd: __dirname,
      exec_mode: "cluster",
      instances: 2,
      wait_ready: true,
      listen_timeout: 120_000,
      max_restarts: 0,
      node_args: ["--import", require.resolve("weft-aop/loader")],
      env: { WEFT_CONFIG: process.env.SHOP_CONFIG ?? "" },
    },
  ],
};
