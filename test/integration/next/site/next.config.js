import weft from "weft-aop/webpack";

export default {
  // Not part of the recipe: it keeps Next.js from asking the registry for a newer version.
  experimental: { agentUpgrade: false },
  webpack(config, { nextRuntime }) {
    if (nextRuntime === "nodejs") config.plugins.push(weft());
    return config;
  },
};
